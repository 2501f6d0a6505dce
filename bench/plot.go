package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/app/plot"
	"github.com/minic-solver/minic/internal/file/atomicfile"
)

// chart runs each solver to a ladder of time limits, since peers do not all tell when they found a cover.
func (j *job) chart(ctx context.Context, solvers []*solver, c *config) (string, error) {
	const rungs, ratio = 4, 3
	var lines []plot.Series
	for _, s := range solvers {
		line, bound, limit := plot.Series{Name: s.name}, plot.Series{Name: "its bound"}, c.limit
		for range rungs {
			j.limit, limit = limit, (limit / ratio).Round(time.Millisecond)
			o, err := j.median(ctx, s, c)
			if err != nil {
				return "", fmt.Errorf("%s on %s: %w", s.name, j.entry.file, err)
			}
			if o.sets != nil {
				line.Points = append(line.Points, plot.Point{X: o.Wall.Seconds(), Y: o.cost})
			}
			if o.bound > 0 {
				bound.Points = append(bound.Points, plot.Point{X: o.Wall.Seconds(), Y: o.bound})
			}
		}
		for _, one := range []plot.Series{line, bound} {
			if one.Points != nil {
				slices.SortFunc(one.Points, func(a, b plot.Point) int { return cmp.Compare(a.X, b.X) })
				lines = append(lines, one)
			}
		}
	}
	return plot.Steps(j.name(), nearTheBest(lines)), nil
}

// nearTheBest drops the points that are so far from the first line's last that they would flatten the chart.
func nearTheBest(lines []plot.Series) []plot.Series {
	const farthest = 0.15
	if len(lines) == 0 {
		return nil
	}
	best := lines[0].Points[len(lines[0].Points)-1].Y
	for i := range lines {
		lines[i].Points = slices.DeleteFunc(lines[i].Points, func(p plot.Point) bool {
			return math.Abs(p.Y-best) > farthest*best
		})
	}
	return lines
}

// drawCharts sets a chart for each entry side by side, two to a row.
func drawCharts(ctx context.Context, c *config, entries []entry, solvers []*solver, scratch string) error {
	charts := make([]string, len(entries))
	for i, e := range entries {
		j, err := prepare(ctx, c, e, scratch)
		if err != nil {
			return err
		}
		charts[i], err = j.chart(ctx, solvers, c)
		if err != nil {
			return err
		}
	}
	return atomicfile.Write(c.plot, func(out io.Writer) error {
		fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d">`+"\n",
			min(len(charts), 2)*plot.Width, (len(charts)+1)/2*plot.Height)
		for i, chart := range charts {
			fmt.Fprintf(out, `<g transform="translate(%d %d)">%s</g>`+"\n", i%2*plot.Width, i/2*plot.Height, chart)
		}
		fmt.Fprintln(out, "</svg>")
		return nil
	})
}
