package format_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/minic-solver/minic/format"
)

func within(radius float64, unit string) format.Options {
	return format.Options{Radius: &radius, RadiusUnit: unit}
}

func TestColumnsAndRowsThatAreNoPartOfTheProblem(t *testing.T) {
	checkCases(t, []readCase{
		{text: ",crew,p,q / 0,a,1,0 / 1,b,1,1", want: "a=1{p} b=1{p|q}"},
		{text: "p,q,r,crew / 1,0,1,a / 0,1,1,b", want: "…a=1{p|r} b=1{q|r}"},
		{
			text: "crew,p,q,r / a,1,0,1 / b,1,1,0 / Total,2,1,1",
			want: `a=1{p|r} b=1{p|q}; left out the row "Total", which sums up the others`,
		},
		{
			text: "crew,p,q,r,Total / a,1,0,1,2 / b,0,1,0,1",
			want: `a=1{p|r} b=1{q}; ignored column "Total", which sums up the others`,
		},
		{text: "crew,p,q,Notes / a,1,0,call back / b,1,1,", want: `a=1{p} b=1{p|q}; ignored column "Notes"`},
		{
			text: "crew,p,q,r / a,1,0,0 / b,0,1,1 / all,1,1,1",
			want: `…all=1{p|q|r}; took "all" for a name like the others`,
		},
		{
			text: "site,p,q,Price / a,3,9,2 / b,8,1,4.5", options: within(5, ""),
			want: `a=2{p} b=4.5{q}; took the column "Price" for the costs; --unicost ignores them`,
		},
		{
			text: "site,p,q,r / a,3,9,4 / b,8,1,7 / min,3,1,4", options: within(5, ""),
			want: `a=1{p|r} b=1{q}; left out the row "min", which sums up the others`,
		},
		{
			text: "crew,p,q,r / a,1,0,1 / b,1,1,0", options: format.Options{Ignore: []string{"q"}},
			want: "a=1{p|r} b=1{p}",
		},
		{text: "crew,p,q / a,1,0 / b,1,1", options: format.Options{Ignore: []string{"z"}}, want: `…"z"`},
		{text: "crew,p,q / a,1,0 / b,1,1", options: within(2, ""), want: "…--radius is for distances"},
		{text: "test,line,hit / a,p,1 / a,q,0 / b,q,1 / b,p,0", want: "a=1{p} b=1{q}"},
		{
			text: "km,to,from / 2,p,a / 9,q,a / 1,q,b", options: format.Options{
				Radius: new(5.0), SetColumn: "from", ElementColumn: "2", DistanceColumn: "km",
			}, want: "a=1{p} b=1{q}",
		},
		{text: "depot,town,km,minutes / a,p,2,9 / a,q,9,2", options: within(5, ""), want: "…--distance-column minutes"},
		{text: "depot,town / a,p", options: format.Options{SetColumn: "shop"}, want: `…no column is headed "shop"`},
		{
			text: "1,0,1 / 0,1,1", options: format.Options{Format: format.Matrix, Header: "no"},
			want: "1=1{1|3} 2=1{2|3}",
		},
		{text: "\t7\t8\t9 / a\t1\t6\t2 / b\t8\t2\t6", options: within(5, ""), want: "a=1{7|9} b=1{8}"},
		{text: "site,p,q / a,0:10,1:05 / b,0:45,0:20", options: within(30, "min"), want: "…a=1{p} b=1{q}"},
	})
}

func TestLists(t *testing.T) {
	checkCases(t, []readCase{
		{text: "test,covers / a,p;q / b,q;r", want: "…--split ';'"},
		{text: "test,covers / a,p; q / b,q;r", options: format.Options{Split: ";"}, want: "a=1{p|q} b=1{q|r}"},
		{text: "test,covers / a,p;q / b,q;r", options: format.Options{Split: "none"}, want: "a=1{p;q} b=1{q;r}"},
		{
			text: "a,p,q,r / b,q / c,r,s", options: format.Options{Format: format.Lists},
			want: "a=1{p|q|r} b=1{q} c=1{r|s}",
		},
		{text: "a,51,52,53 / b,51,52 / c,53", want: "…a=1{51|52|53} b=1{51|52} c=1{53}"},
		{text: "a: [p, q] / b: [q]", want: "…a=1{p|q} b=1{q}"},
		{text: "a: p q / b: q", options: format.Options{Transpose: true}, want: "p=1{a} q=1{a|b}"},
	})
}

func TestJSONAsProgramsWriteIt(t *testing.T) {
	checkCases(t, []readCase{
		{text: `[[4, 5, 6], [6, 7]]`, want: "…=1{4|5|6}"},
		{text: `[[1, 0, 1], [0, 1, 1]]`, want: "1=1{1|3} 2=1{2|3}"},
		{text: `[[1, 0], [0, 1]]`, want: "…--format matrix"},
		{
			text: `{"a": {"cost": 2, "elements": ["p"]}, "b": {"cost": 3, "elements": ["p", "q"]}}`,
			want: "a=2{p} b=3{p|q}",
		},
		{
			text: `[{"test": "a", "line": "p"}, {"test": "a", "line": "q"}, {"test": "b", "line": "q"}]`,
			want: "a=1{p|q} b=1{q}",
		},
		{text: `{"name": "a", "covers": ["p"]} / {"name": "b", "covers": ["p", "q"]}`, want: "a=1{p} b=1{p|q}"},
	})
}

func TestGraphs(t *testing.T) {
	dominate, cover := format.Options{Graph: format.Dominating}, format.Options{Graph: format.VertexCover}
	const path = "1=1{1|2} 2=1{1|2|3} 3=1{2|3}"
	checkCases(t, []readCase{
		{text: "# a path / 1 2 / 2 3", options: dominate, want: path},
		{text: "source,target / 1,2 / 2,3", options: dominate, want: path},
		{text: "c a path / p edge 3 2 / e 1 2 / e 2 3", options: dominate, want: path},
		{text: "%%MatrixMarket matrix coordinate pattern symmetric / 3 3 2 / 2 1 / 3 2", options: dominate, want: path},
		{text: "p edge 4 1 / e 1 2", options: dominate, want: "1=1{1|2} 2=1{1|2} 3=1{3} 4=1{4}"},
		{text: "a b / b a / b c", options: cover, want: "a=1{a b} b=1{a b|b c} c=1{b c}"},
		{text: "p edge 3 2 / e 1 2 / e 2 3", want: "…--graph vertex-cover"},
		{text: "source,target / a,b / b,c / a,c", want: "…give --graph dominating"},
		{text: "p cnf 2 1 / 1 2 0", want: "…found a DIMACS formula"},
		{text: ".i 2 / .o 1 / 11 1", want: "…minic logic"},
	})
}

func TestPlaces(t *testing.T) {
	// A degree of the equator is 111.195 km.
	const equator = "name,Longitude,Latitude / a,179.5,0 / b,-179.5,0 / c,-178,0"
	sites := within(1.5, "")
	sites.Sites = strings.NewReader("site,x,y,cost\nhall,1,0,7\n")
	checkCases(t, []readCase{
		{text: equator, options: within(111.2, "km"), want: "a=1{a|b} b=1{a|b} c=1{c}"},
		{text: equator, options: within(111190, "m"), want: "a=1{a} b=1{b} c=1{c}"},
		{text: equator, options: within(104, "mi"), want: "a=1{a|b} b=1{a|b|c} c=1{b|c}"},
		{text: equator, options: within(100, ""), want: "…--radius 100km"},
		{text: equator, want: "…places need a radius"},
		{text: "name,lat,lon / a,95,0", options: within(1, "km"), want: "…line 2"},
		{text: "id,x,y,cost / a,0,0,2 / b,3,4,5", options: within(5, ""), want: "a=2{a|b} b=5{a|b}"},
		{text: "id,x,y / a,0,0 / b,2,0", options: sites, want: "hall=7{a|b}"},
	})
}

const (
	lcovSuite = "TN:one / SF:a.c / DA:1,1 / DA:2,0 / BRDA:1,0,0,1 / end_of_record / TN:two / SF:a.c / DA:1,3 / " +
		"DA:2,1 / BRDA:1,0,0,- / end_of_record"
	contexts = `{"meta": {"show_contexts": true}, "files": {"a.py": {"executed_lines": [1, 2, 3], "contexts": ` +
		`{"1": [""], "2": ["t.py::one|run"], "3": ["t.py::one|setup", "t.py::two|run"]}}}}`
	mutants = `{"schemaVersion": "1", "files": {"a.js": {"mutants": [{"id": "7", "status": "Killed", ` +
		`"killedBy": ["0", "1"]}, {"id": "8", "status": "Survived", "coveredBy": ["0"]}]}},` +
		`"testFiles": {"t.js": {"tests": [{"id": "0", "name": "one"}, {"id": "1", "name": "two"}]}}}`
	cobertura = `<coverage><packages><package><classes><class filename="a.py"><lines><line number="1" ` +
		`hits="2"/><line number="2" hits="0"/></lines></class></classes></package></packages></coverage>`
	junit = `<testsuite><testcase classname="t" name="one" time="0.5"/><testcase classname="t" name="two" ` +
		`time="2"/></testsuite>`
	goTimes = `{"Action":"pass","Test":"one","Elapsed":0.5} / ` +
		`{"Action":"pass","Test":"one/part","Elapsed":0.1} / {"Action":"pass","Test":"two","Elapsed":2}`
)

func TestCoverageOfManyTests(t *testing.T) {
	timed := func(times string) format.Options { return format.Options{Costs: strings.NewReader(lines(times))} }
	checkCases(t, []readCase{
		{text: lcovSuite, want: "…one=1{a.c:1} two=1{a.c:1|a.c:2}"},
		{text: lcovSuite, options: format.Options{Branches: true}, want: "…one=1{a.c:1|a.c:1"},
		{text: lcovSuite, options: timed(goTimes), want: "…one=0.5{a.c:1} two=2{"},
		{text: contexts, options: timed(junit), want: "…t.py::one=0.5{a.py:2|a.py:3} t.py::two=2{a.py:3}"},
		{text: mutants, want: "…one=1{a.js"},
		{text: cobertura, want: "…found XML"},
		{text: junit, want: "…give it to --costs"},
	})
	for _, report := range []string{
		cobertura, `{"meta": {}, "files": {"a.py": {"executed_lines": [1], "missing_lines": [2]}}}`,
	} {
		checkOutcome(t, report,
			outcome(readFileAsCommand(t.Context(), folderOf(t, map[string]string{"one": report}), format.Options{})),
			"one=1{a.py:1}")
	}
}

func TestWorkbooksAreReadAsTheyAreShown(t *testing.T) {
	style := func(cell, code string) func(*excelize.File) error {
		return func(book *excelize.File) error {
			id, _ := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
			return book.SetCellStyle("Sheet1", cell, cell, id)
		}
	}
	for _, c := range []struct {
		rows    [][]any
		change  func(*excelize.File) error
		options format.Options
		want    string
	}{
		{[][]any{{"set", "element"}, {"a", 501}}, style("B2", "00000"), format.Options{}, "a=1{00501}"},
		{
			[][]any{{"site", "p", "q"}, {"a", 0.0125, "0:40"}, {"b", "0:45", "0:10"}}, style("B2", "h:mm"),
			within(20, "min"), "…a=1{p} b=1{q}",
		},
		{
			[][]any{{"set", "element", "cost"}, {"a", "p", 1.125}, {"b", "q", "2,5"}}, style("C2", "0.000"),
			format.Options{}, "a=1.125{p} b=2.5{q}",
		},
		{
			[][]any{{"", "p", "q"}, {"a", true, false}, {"b", false, true}}, style("A1", "@"), format.Options{},
			"a=1{p} b=1{q}",
		},
		{[][]any{{"", "p", "q"}, {"a", 1, 1}, {"b", 0, 1}}, func(book *excelize.File) error {
			return book.SetRowVisible("Sheet1", 2, false)
		}, format.Options{}, "…hidden"},
		{[][]any{{"", "p", "q"}, {"a", 1}, {"b", 1, 0}}, func(book *excelize.File) error {
			return book.SetCellFormula("Sheet1", "C2", "B2")
		}, format.Options{}, "…formula"},
	} {
		book := excelize.NewFile()
		for i, row := range c.rows {
			_ = book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row) // the sheet and the cell exist
		}
		var saved bytes.Buffer
		if err := c.change(book); err != nil || book.Write(&saved) != nil {
			t.Fatal(err)
		}
		checkOutcome(t, fmt.Sprint(c.rows), outcome(readAsCommand(t.Context(), &saved, c.options)), c.want)
	}
}

func TestTheAccountNamesWhatWasRead(t *testing.T) {
	file, err := readAsCommand(t.Context(),
		strings.NewReader(lines("depot,village,km / D1,V1,2 / D1,V2,7 / D2,V2,1")), within(5, ""))
	want := `read 2 sets (column "depot": D1, D2) and 2 elements (column "village": V1, V2), in reach within 5`
	if err != nil || !strings.HasPrefix(file.ReadAs, want) {
		t.Errorf("got %+v, %v", file, err)
	}
}
