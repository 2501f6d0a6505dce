package answer

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"github.com/minic-solver/minic/internal/file/text"
)

// Curve writes the points of a trade-off as they come.
type Curve struct {
	Form   Form
	Points []Answer   // without what each misses
	sheet  [][]string // a workbook is written at the end
}

// Share returns the part of the total weight that an answer covers, in percent.
func (a *Answer) Share() string {
	covered, _ := strconv.ParseFloat(a.Covered, 64)
	total, _ := strconv.ParseFloat(a.Total(), 64)
	if covered == total {
		return "100%"
	}
	return fmt.Sprintf("%.1f%%", min(100*covered/total, 99.9))
}

// Add writes a point.
func (c *Curve) Add(out io.Writer, point Answer) (err error) {
	cells := []string{
		point.Budget, point.Cost, point.Covered, point.Share(), point.UpperBound, point.Status.String(),
		words(&point.Problem.Sets, point.Taken()),
	}
	rows := [][]string{cells}
	if c.Points == nil {
		rows = [][]string{{"budget", "cost", "covered", "share", "upper_bound", "status", "sets"}, cells}
	}
	switch c.Form {
	case JSON:
		err = point.writeJSON(out)
	case HTML:
	case XLSX:
		cells[len(cells)-1] = text.SheetCell(cells[len(cells)-1])
		c.sheet = append(c.sheet, rows...)
	case CSV:
		cells[len(cells)-1] = text.Defuse(cells[len(cells)-1])
		err = csv.NewWriter(out).WriteAll(rows)
	default:
		width := max(len(point.Total()), len("upper_bound"))
		for _, row := range rows {
			_, err = fmt.Fprintf(out, "%8s %8s %*s %6s %*s  %-8s  %s\n", row[0], row[1], width, row[2], row[3], width,
				row[4], row[5], row[6])
		}
	}
	point.Missed, point.services = nil, nil
	c.Points = append(c.Points, point)
	return err
}

// End writes what could not be written as it came.
func (c *Curve) End(out io.Writer) error {
	if c.Form != XLSX {
		return nil
	}
	return writeSheets(out, c.sheet, []int{0, 1, 2, 4})
}
