package answer

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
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
	if a.HasDistances() {
		numbers = append(numbers, 4)
	}
	if a.ShowsAmounts() {
		numbers = append(numbers, len(numbers)+3)
	}
	for _, side := range a.SideTotals() {
		summary = append(summary, []string{text.SheetCell(side.Name), side.Total})
	}
	plan, figures := a.records(text.SheetCell), []int{1, 2, 3}[:2+min(len(a.Counts), 1)]
	figures = slices.DeleteFunc(figures, func(column int) bool { return column >= len(plan[0]) })
	figures = append(figures, a.addOwnColumns(plan)...)
	return writeSheets(out, plan, figures,
		table.Sheet{Name: "summary", Rows: slices.Values(summary)},
		table.Sheet{
			Name: "served", Rows: a.serviceRows(true), Numbers: numbers,
		}, table.Sheet{Name: "missed", Rows: a.serviceRows(false), Numbers: numbers})
}

func (a *Answer) serviceRows(ofCovered bool) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		header := []string{cmp.Or(model.Singular(a.Problem.Words.Elements), "element"), a.Words().Weight, "need",
			"served by", "", "also by"}
		header[4] = strings.TrimSuffix("distance ("+a.DistanceUnit()+")", " ()")
		if a.ShowsAmounts() {
			header = append(header, "gets")
		}
		rows := 0
		write := func(row []string) bool {
			rows++
			if !a.HasDistances() {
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
				a.ScaleOf(s.Element).Format(a.Need(s.Element)), "", s.Distance, "",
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

// addOwnColumns adds the user's columns to a header and a row for each set. It returns those that hold only numbers.
func (a *Answer) addOwnColumns(records [][]string) (numbers []int) {
	if a.Table == nil {
		return nil
	}
	for column, heading := range a.Table.Headings {
		areNumbers := true
		for i, set := range a.Sets {
			cell := table.Row{Cells: a.Table.Rows[a.Problem.Sets.At(set)]}.Cell(column)
			// A code such as 01234 stays text.
			areNumbers = areNumbers && json.Valid([]byte(cell)) && strings.ContainsAny(cell[:1], "-0123456789")
			records[i+1] = append(records[i+1], fitted(cell))
		}
		for _, record := range records[1:] {
			if !areNumbers {
				record[len(record)-1] = text.SheetCell(record[len(record)-1])
			}
		}
		if areNumbers {
			numbers = append(numbers, len(records[0]))
		}
		if len(records[0]) == countColumn && strings.EqualFold(heading, countHeading) {
			heading += " (own)" // or it would be read back as how often the set is taken
		}
		records[0] = append(records[0], text.SheetCell(heading))
	}
	return numbers
}
