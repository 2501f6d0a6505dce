package answer

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// How a listing can end.
const (
	Complete = "complete"
	Stopped  = "stopped"
)

// Summary is the end of a listing.
type Summary struct {
	Status      string       `json:"status"`
	Cost        *json.Number `json:"cost"` // of the cheapest cover
	Count       *big.Int     `json:"count"`
	Uncoverable []string     `json:"uncoverable,omitempty"` // if there is no cover
	Notes
}

// Listing writes covers one after another.
type Listing struct {
	Out         io.Writer
	Form        Form
	Problem     *model.Problem
	SummaryOnly bool
	count       int
	sheet       [][]string // a workbook is written at the end
}

// Add writes a cover.
func (l *Listing) Add(cost string, sets []int) (err error) {
	if l.SummaryOnly {
		return nil
	}
	l.count++
	switch l.Form {
	case JSON:
		return WriteJSON(l.Out, struct {
			Cost json.Number `json:"cost"`
			Sets []string    `json:"sets"`
		}{json.Number(cost), l.Problem.Sets.Pick(sets)})
	case CSV:
		records := recordsOf(l.Problem, sets, text.Cell, strconv.Itoa(l.count))
		if l.count == 1 {
			records = append([][]string{{"set", "cost", "cover"}}, records...)
		}
		return csv.NewWriter(l.Out).WriteAll(records)
	case XLSX:
		l.sheet = append(l.sheet, recordsOf(l.Problem, sets, text.SheetCell, strconv.Itoa(l.count))...)
		if len(l.sheet) >= table.MostSheetRows {
			return fmt.Errorf("a sheet has at most %d rows; write CSV, or give --limit", table.MostSheetRows)
		}
		return nil
	case Text:
		_, err = fmt.Fprintln(l.Out, strings.TrimSpace("cost "+cost+": "+words(&l.Problem.Sets, sets)))
		return err
	}
	err = (&Answer{Asked: &model.Asked{Problem: l.Problem}, Sets: sets}).Write(l.Out, l.Form)
	if err == nil {
		_, err = fmt.Fprintln(l.Out)
	}
	return err
}

// End writes the summary, in the forms that have a place for it.
func (l *Listing) End(summary Summary) (err error) {
	switch {
	case l.Form == JSON:
		return WriteJSON(l.Out, summary)
	case l.Form == Text:
		_, err = fmt.Fprintf(l.Out, "status: %s\ncost: %s\ncount: %v\n", summary.Status, summary.Cost, summary.Count)
	case l.Form == XLSX && l.SummaryOnly:
		return writeSheets(l.Out, [][]string{{"count"}, {summary.Count.String()}}, nil)
	case l.Form == XLSX:
		return writeSheets(l.Out, append([][]string{{"set", "cost", "cover"}}, l.sheet...), []int{1, 2})
	case l.SummaryOnly:
		_, err = fmt.Fprintln(l.Out, summary.Count)
	}
	return err
}
