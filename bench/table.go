package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// table prints outcomes as they come. The first solver is the one that the others are compared with.
type table struct {
	out     io.Writer
	solvers []*solver
	*config
	files  int
	proved []int
	ratios []float64
	capped bool // some ratio is to the time limit, since no other solver finished
}

func newTable(out io.Writer, solvers []*solver, c *config) *table {
	t := &table{out: out, solvers: solvers, config: c, proved: make([]int, len(solvers))}
	header := []string{"file", "best known"}
	for _, s := range solvers {
		if c.anytime {
			header = append(header, s.name)
		} else {
			header = append(header, s.name+" s", "MB")
		}
	}
	if len(solvers) > 1 {
		header = append(header, "ratio")
	}
	t.header(header...)
	return t
}

func (t *table) header(cells ...string) {
	t.row(cells)
	t.row(append([]string{"---"}, slices.Repeat([]string{"--:"}, len(cells)-1)...))
}

func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func megabytes(bytes int64) string { return fmt.Sprint((bytes + 500_000) / 1_000_000) }

func (t *table) row(cells []string) { fmt.Fprintf(t.out, "| %s |\n", strings.Join(cells, " | ")) }

func (t *table) add(e entry, outcomes []outcome) {
	t.files++
	cells := []string{e.name(), plain(e.bestKnown)}
	if t.anytime {
		t.row(append(cells, t.compareCosts(outcomes)...))
		return
	}
	fastestOther, anyOther := t.limit, false
	for i, o := range outcomes {
		cells = append(cells, o.describe(t.limit), megabytes(o.PeakBytes))
		if o.proved {
			t.proved[i]++
		}
		if o.proved && i > 0 && (!anyOther || o.Wall < fastestOther) {
			fastestOther, anyOther = o.Wall, true
		}
	}
	ratio := fastestOther.Seconds() / outcomes[0].Wall.Seconds()
	switch {
	case len(outcomes) == 1:
	case !outcomes[0].proved:
		cells = append(cells, "-")
	case anyOther:
		cells, t.ratios = append(cells, significant(ratio)), append(t.ratios, ratio)
	default:
		cells, t.ratios, t.capped = append(cells, ">"+significant(ratio)), append(t.ratios, ratio), true
	}
	t.row(cells)
}

// compareCosts gives each cost, after its bound if there is one, and how much dearer the first is than the best other.
func (t *table) compareCosts(outcomes []outcome) (cells []string) {
	cheapestOther := math.Inf(1)
	for i, o := range outcomes {
		o.proved = false
		cells = append(cells, strings.Trim(o.describe(t.limit), "()"))
		if i > 0 && o.sets != nil {
			cheapestOther = min(cheapestOther, o.cost)
		}
	}
	if math.IsInf(cheapestOther, 1) {
		return cells
	}
	t.ratios = append(t.ratios, outcomes[0].cost/cheapestOther)
	return append(cells, percent(outcomes[0].cost/cheapestOther))
}

func percent(ratio float64) string { return fmt.Sprintf("%+.2f%%", 100*(ratio-1)) }

func geometricMean(ratios []float64) float64 {
	logSum := 0.0
	for _, ratio := range ratios {
		logSum += math.Log(ratio)
	}
	return math.Exp(logSum / float64(len(ratios)))
}

func (t *table) summariseCosts() {
	if len(t.ratios) == 0 {
		return
	}
	dearer := len(slices.DeleteFunc(slices.Clone(t.ratios), func(ratio float64) bool { return ratio <= 1 }))
	fmt.Fprintf(t.out, "\nAt %v, %s is no worse than the best other on %d of %d: geometric mean %s, worst %s.\n",
		t.limit, t.solvers[0].name, len(t.ratios)-dearer, len(t.ratios), percent(geometricMean(t.ratios)),
		percent(slices.Max(t.ratios)))
}

// describe gives the time of a proof, or else the bound and the cost that were reached.
func (o outcome) describe(limit time.Duration) string {
	late := ""
	if o.Wall > limit+time.Second {
		late = " late"
	}
	switch {
	case o.proved:
		return significant(o.Wall.Seconds())
	case o.sets == nil:
		return "(none)"
	case o.bound == 0:
		return fmt.Sprintf("(%s%s)", plain(o.cost), late)
	}
	return fmt.Sprintf("(%s–%s%s)", plain(min(o.bound, o.cost)), plain(max(o.bound, o.cost)), late)
}

// significant writes a positive number to three digits, with no exponent.
func significant(x float64) string {
	return fmt.Sprintf("%.*f", min(max(2-int(math.Floor(math.Log10(x))), 0), 3), x)
}

func (t *table) summarise() {
	if t.anytime {
		t.summariseCosts()
		return
	}
	var counts []string
	for i, s := range t.solvers {
		counts = append(counts, fmt.Sprint(s.name, " ", t.proved[i]))
	}
	fmt.Fprintf(t.out, "\nProved within %v, of %d: %s.\n", t.limit, t.files, strings.Join(counts, ", "))
	if len(t.ratios) == 0 {
		return
	}
	atLeast := ""
	if t.capped {
		atLeast = "at least "
	}
	fmt.Fprintf(t.out, "Ratio of the fastest other to %s: geometric mean %s%s, lowest %s.\n",
		t.solvers[0].name, atLeast, significant(geometricMean(t.ratios)), significant(slices.Min(t.ratios)))
}
