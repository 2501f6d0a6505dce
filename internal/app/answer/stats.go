package answer

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
)

type engineInJSON struct {
	Name      string           `json:"name"`
	Seconds   float64          `json:"seconds"`
	Nodes     int64            `json:"nodes"`
	Covers    int64            `json:"covers"`
	BoundGain float64          `json:"bound_gain"`
	Counts    map[string]int64 `json:"counts"`
}

func (a *Answer) enginesInJSON() (engines []engineInJSON) {
	for _, e := range a.Engines {
		engines = append(engines,
			engineInJSON{e.Name, e.Time.Round(time.Microsecond).Seconds(), e.Nodes, e.Covers, e.BoundGain, e.Counts})
	}
	return engines
}

// WriteStats writes a table of what each engine did.
func (a *Answer) WriteStats(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "engine\tseconds\tnodes\tcovers\tbound gain\ttechniques")
	for _, e := range a.Engines {
		var counts []string
		for _, technique := range slices.Sorted(maps.Keys(e.Counts)) {
			if count := e.Counts[technique]; count > 0 {
				counts = append(counts, fmt.Sprint(technique, " ", count))
			}
		}
		fmt.Fprintf(table, "%s\t%.3f\t%d\t%d\t%s\t%s\n", e.Name, e.Time.Seconds(), e.Nodes, e.Covers,
			strconv.FormatFloat(e.BoundGain, 'f', -1, 64), cmp.Or(strings.Join(counts, ", "), "-"))
	}
	return table.Flush()
}
