package main

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strconv"

	"github.com/minic-solver/minic/internal/file/atomicfile"
)

// rowsHeader names the columns of the file of runs. The first keyColumns say which run it is.
var rowsHeader = []string{"class", "problem", "solver", "limit", "proved", "seconds", "megabytes", "bound", "best"}

const keyColumns = 4

// writeRows writes a problem's runs into the file of runs, if there is one.
func writeRows(c *config, e entry, solvers []*solver, outcomes []outcome) error {
	if c.rows == "" {
		return nil
	}
	rows, err := readRecords(c.rows, rowsHeader...)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for i, o := range outcomes {
		row := []string{
			e.class, e.name(), solvers[i].name, plain(c.limit.Seconds()),
			strconv.FormatBool(o.proved), significant(o.Wall.Seconds()), megabytes(o.PeakBytes), "", "",
		}
		if o.sets != nil {
			row[len(row)-2], row[len(row)-1] = plain(o.bound), plain(o.cost)
		}
		rows = slices.DeleteFunc(rows, func(old []string) bool {
			return slices.Equal(old[:keyColumns], row[:keyColumns])
		})
		rows = append(rows, row)
	}
	slices.SortStableFunc(rows, func(a, b []string) int {
		return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1]))
	})
	return atomicfile.Write(c.rows, func(out io.Writer) error {
		writer := csv.NewWriter(out)
		writer.Comma = '\t'
		return writer.WriteAll(append([][]string{rowsHeader}, rows...))
	})
}
