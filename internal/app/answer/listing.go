package answer

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/minic-solver/minic"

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
	Cost        *json.Number `json:"cost"`              // of the cheapest cover
	Covered     json.Number  `json:"covered,omitempty"` // under a budget, in its place: by the best
	Count       *big.Int     `json:"count"`
	Uncoverable []string     `json:"uncoverable,omitempty"` // if there is no cover
	Notes
}

// Listing writes covers one after another.
type Listing struct {
	Out         io.Writer
	Form        Form
	Asked       *model.Asked
	SummaryOnly bool
	Count       uint64 // of the covers so far

	sheet [][]string // a workbook is written at the end
	names []string   // by set, as the form spells them, once they have been needed
	line  []byte
	start []byte  // of the line of the last cover
	cost  float64 // of that cover
}

// Add writes a cover.
func (l *Listing) Add(cover minic.Cover) (err error) {
	l.Count++
	if l.names == nil {
		l.names = make([]string, l.Asked.Sets.Len())
	}
	switch {
	case l.SummaryOnly:
		return nil
	case l.Form == CSV:
		records := l.recordsOf(&cover, text.Cell)
		if l.Count == 1 {
			records = append([][]string{l.headings()}, records...)
		}
		return csv.NewWriter(l.Out).WriteAll(records)
	case l.Form == XLSX:
		l.sheet = append(l.sheet, l.recordsOf(&cover, text.SheetCell)...)
		if len(l.sheet) >= table.MostSheetRows {
			return fmt.Errorf("a sheet has at most %d rows; write CSV, or give --limit", table.MostSheetRows)
		}
		return nil
	case l.Form == JSON:
		l.line = l.appendJSON(l.line[:0], &cover)
	case l.Form == Text:
		l.line = l.appendText(l.line[:0], &cover)
	default:
		l.line = l.appendColumn(l.line[:0], model.Repeated(cover.Sets, cover.Counts))
	}
	l.line = append(l.line, '\n')
	_, err = l.Out.Write(l.line)
	return err
}

func (l *Listing) headings() []string {
	if l.Asked.Repeats != nil {
		return []string{"set", "cost", countHeading, "cover"}
	}
	return []string{"set", "cost", "cover"}
}

func (l *Listing) recordsOf(cover *minic.Cover, cell func(name string) string) [][]string {
	records := recordsOf(l.Asked.Problem, cover.Sets, cell)
	for i := range records {
		if cover.Counts != nil {
			records[i] = append(records[i], strconv.Itoa(cover.Counts[i]))
		}
		records[i] = append(records[i], strconv.FormatUint(l.Count, 10))
	}
	return records
}

// name returns a set's name with what parts it from its neighbour.
func (l *Listing) name(set int) string {
	if name := l.names[set]; name != "" {
		return name
	}
	return l.learn(set)
}

func (l *Listing) learn(set int) string {
	l.names[set] = l.spell(set)
	return l.names[set]
}

func (l *Listing) spell(set int) string {
	switch name := l.Asked.Sets.At(set); l.Form {
	case JSON:
		encoded, _ := json.Marshal(name) // a string always can be
		return text.SafeJSON(encoded) + ","
	case Text:
		return " " + text.QuoteWord(name)
	case PACE:
		return strconv.Itoa(set+1) + "\n"
	default:
		return text.Quote(name) + "\n"
	}
}

// appendStart appends a cover's figures, which are mostly those of the last.
func (l *Listing) appendStart(line []byte, cover *minic.Cover) []byte {
	isExact := l.Asked.Scale == 0 && l.Asked.Goal == model.CoverAll // a float64 holds each whole cost
	if isExact && l.start != nil && cover.Cost == l.cost {
		return append(line, l.start...)
	}
	before, between, after := "cost ", ", covered ", ":"
	if l.Form == JSON {
		before, between, after = `{"cost":`, `,"covered":`, `,"sets":[`
	}
	l.start = append(append(l.start[:0], before...), cover.Exact()...)
	if l.Asked.Goal != model.CoverAll {
		l.start = append(append(l.start, between...), cover.ExactCovered()...)
	}
	l.start, l.cost = append(l.start, after...), cover.Cost
	return append(line, l.start...)
}

func (l *Listing) appendText(line []byte, cover *minic.Cover) []byte {
	line = l.appendStart(line, cover)
	for i, set := range cover.Sets {
		line = append(line, l.name(set)...)
		if cover.Counts != nil && cover.Counts[i] > 1 {
			line = strconv.AppendInt(append(line, timesMark...), int64(cover.Counts[i]), 10)
		}
	}
	return line
}

func (l *Listing) appendJSON(line []byte, cover *minic.Cover) []byte {
	line = l.appendStart(line, cover)
	for _, set := range cover.Sets {
		line = append(line, l.name(set)...)
	}
	line = append(bytes.TrimSuffix(line, []byte(",")), ']')
	if cover.Counts != nil {
		counts, _ := json.Marshal(cover.Counts) // whole numbers always can be
		line = append(append(line, `,"counts":`...), counts...)
	}
	return append(line, '}')
}

func (l *Listing) appendColumn(line []byte, taken []int) []byte {
	if l.Form == PACE {
		line = append(strconv.AppendInt(line, int64(len(taken)), 10), '\n')
	}
	for _, set := range taken {
		line = append(line, l.name(set)...)
	}
	return line
}

// End writes the summary, in the forms that have a place for it.
func (l *Listing) End(summary Summary) (err error) {
	switch {
	case l.Form == JSON:
		return WriteJSON(l.Out, summary)
	case l.Form == Text && summary.Covered != "":
		_, err = fmt.Fprintf(l.Out, "status: %s\ncovered: %s\ncount: %v\n", summary.Status, summary.Covered,
			summary.Count)
	case l.Form == Text:
		_, err = fmt.Fprintf(l.Out, "status: %s\ncost: %s\ncount: %v\n", summary.Status, summary.Cost, summary.Count)
	case l.Form == XLSX && l.SummaryOnly:
		return writeSheets(l.Out, [][]string{{"count"}, {summary.Count.String()}}, nil)
	case l.Form == XLSX:
		return writeSheets(l.Out, append([][]string{l.headings()}, l.sheet...), []int{1, 2, 3}[:len(l.headings())-1])
	case l.SummaryOnly:
		_, err = fmt.Fprintln(l.Out, summary.Count)
	}
	return err
}
