package format_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/minic-solver/minic/format"
)

func TestLayoutsThatAreAccountedFor(t *testing.T) {
	cover := format.Options{Graph: format.VertexCover}
	const ab = "a=1{x|y} b=1{y}"
	checkCases(t, []readCase{
		{text: "| set | element | / |---|:--| / | a | x | / | a | y | / | b | y |", want: ab},
		{text: `"set" "element" / "1" "a" "x" / "2" "a" "y" / "3" "b" "y"`, want: ab},
		{text: "p\tq / a\t+\t++ / b\t-\t+", want: "a=1{p|q} b=1{q}"},
		{text: "a = {x, y} / b = {y};", want: ab},
		{text: "a\thttp://a.org\tx\ty / b\tna\ty", want: ab},
		{text: "site,x,y / a,7,5 / b,-1,5.0", options: format.Options{AtLeast: "5", Format: format.Matrix}, want: ab},
		{text: "set,element,grade / a,x,3 / a,y,2.5 / b,x,2.49 / b,y,4", options: format.Options{AtLeast: "2.5"},
			want: "…" + ab},
		{text: "set,element,stock / a,x,3 / a,y,0.5 / b,x,0 / b,y,4", want: "…" + ab + "; took any amount above 0"},
		{text: "110 / 011", options: format.Options{Format: format.Matrix, Header: format.NoHeader},
			want: "1=1{1|2} 2=1{2|3}"},
		{text: "a: x -- y / b: y z w", want: `…took "--" for an element, though it is punctuation`},
		{text: "% a path / 4 2 10 / 5 2 / 6 1 3 / 7 2 / 8", options: cover,
			want: "1=5{1 2} 2=6{1 2|2 3} 3=7{2 3} 4=8{}"},
		{text: "0 1 2 / 1 2 / 2", options: cover, want: "0=1{0 1|0 2} 1=1{0 1|1 2} 2=1{0 2|1 2}"},
		{text: "graph G { / 0 -- 1; / }", options: cover, want: "…a format that minic does not read"},
		{text: "7 4 / 3 3 5 6 / 7 0 1 / 8 1 3 5 / 9 2 4", want: "…Its layout is not known"},
		{text: "from,to,min_time / a,x,100 / a,y,200 / b,y,200 / b,x,400", options: within(300, "s"), want: "…" + ab},
		{text: "from,to,nautical miles / a,x,1 / a,y,2 / b,y,2 / b,x,10", options: within(17, "km"), want: ab},
	})
}

func TestLocksAndTheColumnsOfOtherTables(t *testing.T) {
	const sets, people = "a: x y / b: y", "town,POP,HOMES / x,9,2 / y,6,4"
	for _, c := range []struct {
		text, costs, weights string
		options              format.Options
		want                 string
	}{
		{text: "id,Locked In,locked_out,x,y / a,TRUE,no,1,1 / b,,x,0,1", want: "…y: 1a 1b ≥1; locks [0] [1]"},
		{text: sets, costs: "site,built / a,0 / b,1", options: format.Options{IncludeColumn: "built"},
			want: "…locks [1] []"},
		{text: sets, costs: "site,locked_in / a,maybe", want: `…expected a mark such as 1 or 0, found "maybe"`},
		{text: sets, options: format.Options{ExcludeColumn: "shut"}, want: `…no column is headed "shut"`},
		{text: sets, costs: "id,cost,status / a,1,2 / b,1,0", want: `…ignored the numbers under "status"`},
		{text: sets, weights: people, want: "…give --weight-column POP"},
		{text: sets, weights: people, options: format.Options{WeightColumn: "HOMES"}, want: `…the numbers under "POP"`},
		{text: sets, costs: "a,1 / b,2", options: format.Options{CostColumn: "rent"},
			want: `…no table has a column "rent"`},
	} {
		if c.costs != "" {
			c.options.Costs = strings.NewReader(lines(c.costs))
		}
		if c.weights != "" {
			c.options.Weights = iotest.HalfReader(strings.NewReader(lines(c.weights)))
		}
		checkOutcome(t, c.text, rulesOf(readAsCommand(t.Context(), strings.NewReader(lines(c.text)), c.options)),
			c.want)
	}
}

func TestNoReadingDependsOnWhereTheBufferEnds(t *testing.T) {
	for padding := range 24 {
		var sets, times, first strings.Builder
		for i := range 5000 {
			name := fmt.Sprintf("tests/a.py::test_%d%s", i, strings.Repeat("x", padding*(1-min(i, 1))))
			fmt.Fprintf(&sets, "%s: line\n", name)
			fmt.Fprintf(&times, "%s 0.25\n", name)
			fmt.Fprintf(&first, `"an element of many, %d",`, i)
		}
		options := format.Options{Costs: strings.NewReader(times.String())}
		_, err := format.Read(t.Context(), strings.NewReader(sets.String()), options)
		long := "[" + first.String() + `"` + strings.Repeat("x", padding+1) + `"]`
		for _, text := range []string{long + "\n[1]\n",
			`{"name":"a","elements":` + long + "}\n" + `{"name":"b","elements":[1]}`} {
			file, errLines := format.Read(t.Context(), strings.NewReader(text), format.Options{})
			if err := errors.Join(err, errLines); err != nil || file.Problem.NumSets() != 2 {
				t.Fatalf("with %d more bytes: %v", padding, err)
			}
		}
	}
}

func FuzzGMT(f *testing.F) { fuzzReader(f, format.GMT, []byte("a\tna\tx\ty,1.0\n")) }

func FuzzMETIS(f *testing.F) {
	f.Add("3 2 11\n5 2 1\n6 1 1 3 4\n7 2 4\n")
	f.Fuzz(func(t *testing.T, text string) {
		if hugeSize.MatchString(text) {
			t.Skip()
		}
		file, err := readAsCommand(t.Context(), strings.NewReader(text),
			format.Options{Format: format.METIS, Graph: format.Dominating})
		checkRead(t, file, err)
	})
}
