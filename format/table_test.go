package format_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/minic-solver/minic/format"
)

// outcome is the problem that was read, with its warnings, or the error.
func outcome(file *format.File, err error) string {
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.Join(append([]string{summary(file.Problem)}, file.Warnings...), "; ")
}

type readCase struct {
	text    string
	options format.Options
	want    string // the whole outcome or, after "…", a part of it
}

func checkCases(t *testing.T, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		checkOutcome(t, c.text,
			outcome(readAsCommand(t.Context(), strings.NewReader(lines(c.text)), c.options)), c.want)
	}
}

func checkOutcome(t *testing.T, input, got, want string) {
	t.Helper()
	if part, isPart := strings.CutPrefix(want, "…"); got != want && (!isPart || !strings.Contains(got, part)) {
		t.Errorf("%q:\n got %s\nwant %s", input, got, want)
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const want = "a=2.5{x|y} b=1000{y}"
	for _, text := range []string{
		"set,element,cost / a,x,2.5 / a,y,2.5 / b,y,1000",
		"a,x,2.5 / a,y,2.5 / b,y,1000",
		"SET;Element;Cost / a;x;2,5 / a;y;2,5 / b;y;1000",
		"sep=; / set;element;cost / a;x;2,5 / a;y;2,5 / b;y;1.000,00",
		"set\telement\tcost / a\tx\t2,5 / a\ty\t / b\ty\t1000",
		`"set","element","cost" / "a","x","2,5" / "a","y","2,5" / "b","y","1000"`,
		"Coverage of March,, / ,, / set,element,cost / a,x,2.5 / ,, / a,y,2.5 / b,y,1000 / ,,",
		" set , element , cost /  a , x , 2.5 / a,y ,2.50 / a,x,2.5 / b,\u00a0y,1e3",
		"Cost,Element,Set / 2.5,x,a / 2.5,y,a / 1000,y,b",
		"Test name,Requirement,Seconds / a,x,2.5 / a,y,2.5 / b,y,1000",
		",x,y,cost / a,1,1,2.5 / b,0,1,1000",
		"Sites / site;x;y;COST / a;X;Yes;2,5 / ;;; / b;;TRUE;1000",
		"\ta\tb / x\tx\tno / y\t1.0\t1 / cost\t2.5\t1000",
		",,, / ,,x,y,cost / ,a,1,1,2.5 / ,b,0,1,1000",
	} {
		checkCases(t, []readCase{{text: text, want: want}})
	}
}

func TestAmbiguousTablesNameTheFlagThatSettlesThem(t *testing.T) {
	const unsure, narrow, thousands = "kiwi,plum / a,x / a,y", "site,north,south / a,3,4 / b,5,6",
		"set;element;cost / a;x;1,250 / b;x;2.500"
	checkCases(t, []readCase{
		{
			text: unsure,
			want: `…--header yes (pairs of a set in column "kiwi" and an element in column "plum") or --format ` +
				`pairs --header no`,
		},
		{unsure, format.Options{Header: format.WithHeader}, "a=1{x|y}"},
		{unsure, format.Options{Header: format.NoHeader}, "kiwi=1{plum} a=1{x|y}"},
		{text: narrow, want: "…(a matrix of distances, for example) or --format pairs"},
		{narrow, format.Options{Radius: new(4.0)}, "a=1{north|south} b=1{}"},
		{narrow, format.Options{Radius: new(3.5), Transpose: true}, "north=1{a} south=1{}"},
		{text: thousands, want: "…--decimal"},
		{thousands, format.Options{DecimalMark: ','}, "a=1.25{x} b=2500{x}"},
		{thousands, format.Options{DecimalMark: '.'}, "a=1250{x} b=2.5{x}"},
		{text: "a,b;c / a,d;e", want: "…--separator"},
		{"a,b;c / a,b;e", format.Options{Separator: ';'}, "a,b=1{c|e}"},
		{"site,zone,distance / a,x,3 / a,y,9 / b,y,4", format.Options{Radius: new(4.0)}, "a=1{x} b=1{y}"},
	})
}

func TestLikelySlipsGetAWarning(t *testing.T) {
	checkCases(t, []readCase{
		{
			text: "set,element / a,Docks / b,DOCKS",
			want: `…"Docks" and "DOCKS" look alike, and are taken for two elements`,
		},
		{text: "a: cafe\u0301 / b: caf\u00e9", want: "…look alike"},
		{text: "a: f / b: F", want: "a=1{f} b=1{F}"},
		{",x,y / a,1,2 / Total,1,2", format.Options{Radius: new(1.0)}, `…took "Total" for a name`},
		{text: `,cost,",1" / a,1.125,1`, want: "a=1.125{,1}"},
		{text: "min (0): < + 1", want: "min=0{<|+|1}"},
	})
}

func TestBadTablesNameThePlaceAndTheCause(t *testing.T) {
	checkCases(t, []readCase{
		{text: "set,element,cost / a,x,1 / a,y,2", want: `…line 3: expected the cost that set "a" has on line 2`},
		{text: "set,element,cost / a,x,-1", want: `…line 2: expected the cost of set "a"`},
		{text: "set,element,cost / a,x,1 / b,x,", want: `…expected a cost for set "b"`},
		{text: "set,element,cost / a,x,2,5", want: "…line 2: expected at most 3 cells"},
		{text: "set,element / a,x / ,y", want: "…line 3: expected a set in column 1"},
		{text: `set,element / a,"x / b,y`, want: "…line 2"},
		{text: ",x,y,z / a,1,maybe,1", want: `…line 2: column "y": expected a mark`},
		{text: ",x,y,z / a,1,0,1 / a,0,1,0", want: `…line 3: expected a new row, found "a" again`},
		{text: ",x,y,z / a,3,7,1", want: "…--radius"},
		{",x,y,z / a,3,-7,1", format.Options{Radius: new(1.0)}, "…expected a distance of zero or more"},
		{"a: x", format.Options{Radius: new(1.0)}, "…are for tables"},
	})
}

func TestCostsAndElementsGoWithAnyFormat(t *testing.T) {
	costs := func(text string) format.Options {
		return format.Options{Costs: strings.NewReader(lines(text)), CostsName: "c"}
	}
	const problem = "a: x / b c: x y"
	checkCases(t, []readCase{
		{problem, costs("a,2 / b c,0.5"), "a=2{x} b c=0.5{x|y}"},
		{problem, costs("Name;Seconds / b c;0,5 / a;2"), "a=2{x} b c=0.5{x|y}"},
		{problem, costs("a 2 / b c  0.5"), "a=2{x} b c=0.5{x|y}"},
		{problem, costs("a,2"), `error: c: expected a cost for every set, found none for "b c"`},
		{problem, costs("a,2 / bc,1"), `…line 2: no set is named "bc"; the nearest name without a cost is "b c"`},
		{problem, costs("a,2 / b c,-1"), "…c: line 2"},
		{"cafe\u0301: x", costs("caf\u00e9,2"), "cafe\u0301=2{x}"},
		{"p hs 2 1 / 1 2", costs("2,7 / 1,3"), "1=3{1} 2=7{1}"},
		{problem, format.Options{Elements: []string{"y"}}, "a=1{} b c=1{y}"},
	})
}

// workbookOf has another implementation write the sheets.
func workbookOf(t testing.TB, sheets map[string][][]any) []byte {
	book := excelize.NewFile()
	for name, rows := range sheets {
		if _, err := book.NewSheet(name); err != nil {
			t.Fatal(err)
		}
		for i, row := range rows {
			corner, _ := excelize.CoordinatesToCellName(2, i+2)
			if err := book.SetSheetRow(name, corner, &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	packed, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func TestReadsWorkbooks(t *testing.T) {
	book := workbookOf(t, map[string][][]any{
		"pairs":  {{"A title"}, {}, {"set", "element", "cost"}, {"a & <b>", 7, 0.1}, {"c", "x", 1250}},
		"matrix": {{nil, "x", "y", "z"}, {"a", true, false, 1}, {"b", nil, "x", 0}},
	})
	for sheet, want := range map[string]string{
		"pairs": "a & <b>=0.1{7} c=1250{x}", "Matrix": "a=1{x|z} b=1{y}", "": "…give --sheet ",
		"other": `…no sheet is named "other"`,
	} {
		checkOutcome(t, sheet,
			outcome(readAsCommand(t.Context(), bytes.NewReader(book), format.Options{Sheet: sheet})), want)
	}
	checkOutcome(t, "cut short",
		outcome(readAsCommand(t.Context(), bytes.NewReader(book[:len(book)/2]), format.Options{})),
		"…truncated or damaged")
}

func TestNamesStayTextInASpreadsheet(t *testing.T) {
	problem := mustRead(t, `"=1+1" (2.5): @x -y`)
	var cells, book bytes.Buffer
	if _, err := format.Write(&cells, problem, format.Pairs); err != nil ||
		cells.String() != "set,element,cost\n'=1+1,'@x,2.5\n'=1+1,'-y,2.5\n" {
		t.Errorf("wrote %q, error %v", &cells, err)
	}
	if _, err := format.Write(&book, problem, format.XLSX); err != nil {
		t.Fatal(err)
	}
	opened, err := excelize.OpenReader(&book)
	if err != nil {
		t.Fatal(err)
	}
	sheet := opened.GetSheetName(0)
	formula, _ := opened.GetCellFormula(sheet, "A2")
	if rows, err := opened.GetRows(sheet); err != nil || formula != "" || strings.Join(rows[1], "|") != "=1+1|@x|2.5" {
		t.Errorf("rows %q, formula %q, error %v", rows, formula, err)
	}
}
