package answer

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
)

// fitted cuts a list of names to what a cell holds.
func fitted(list string) string {
	if len(list) <= table.MostCellBytes {
		return list
	}
	return strings.ToValidUTF8(list[:table.MostCellBytes-len("…")], "") + "…"
}

func writeSheets(out io.Writer, records [][]string, numbers []int, more ...table.Sheet) error {
	if len(records) > table.MostSheetRows {
		return fmt.Errorf("a sheet has at most %d rows; write CSV", table.MostSheetRows)
	}
	for _, record := range records {
		record[len(record)-1] = fitted(record[len(record)-1])
	}
	return table.WriteWorkbook(out,
		append([]table.Sheet{{Name: "cover", Rows: slices.Values(records), Numbers: numbers}}, more...)...)
}

// writeWorkbook writes the chosen sets first, which is what Read takes, and then the tables of the report.
func (a *Answer) writeWorkbook(out io.Writer) error {
	answer, assurance := a.Verdict()
	summary := [][]string{{"question", a.Question()}, {"answer", answer}, {"status", assurance}}
	if a.Elements.Len() >= table.MostSheetRows {
		summary = append(summary,
			[]string{"note", "The sheets of elements stop at the most rows that a sheet can have."})
	}
	numbers := []int{1, 2}
	if a.Places != nil {
		numbers = append(numbers, 4)
	}
	if a.ShowsAmounts() {
		numbers = append(numbers, len(numbers)+3)
	}
	for _, side := range a.SideTotals() {
		summary = append(summary, []string{text.SheetCell(side.Name), side.Total})
	}
	return writeSheets(out, a.records(text.SheetCell), []int{1, 2, 3}[:2+min(len(a.Counts), 1)],
		table.Sheet{Name: "summary", Rows: slices.Values(summary)},
		table.Sheet{
			Name: "served", Rows: a.serviceRows(true), Numbers: numbers,
		}, table.Sheet{Name: "missed", Rows: a.serviceRows(false), Numbers: numbers})
}

func (a *Answer) serviceRows(ofCovered bool) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		header := []string{"element", "weight", "need", "served by", "", "also by"}
		if a.Places != nil {
			header[4] = map[bool]string{false: "distance", true: "distance (km)"}[a.Places.OnGlobe]
		}
		if a.ShowsAmounts() {
			header = append(header, "gets")
		}
		rows := 0
		write := func(row []string) bool {
			rows++
			if a.Places == nil {
				row = slices.Delete(row, 4, 5)
			}
			return rows <= table.MostSheetRows && yield(row)
		}
		if !write(header) {
			return
		}
		for s := range a.Services() {
			row := []string{
				text.SheetCell(a.Elements.At(s.Element)), a.Weights.Scale.Format(a.Weight(s.Element)),
				a.ScaleOf(s.Element).Format(a.Need(s.Element)), "", a.Distance(s), "",
			}
			if len(s.Sets) > 0 {
				row[3] = text.SheetCell(a.Problem.Sets.At(s.Sets[0]))
				row[5] = fitted(words(&a.Problem.Sets, s.Sets[1:]))
			}
			if a.ShowsAmounts() {
				row = append(row, a.ScaleOf(s.Element).Format(s.Given))
			}
			if s.IsCovered == ofCovered && !write(row) {
				return
			}
		}
	}
}
