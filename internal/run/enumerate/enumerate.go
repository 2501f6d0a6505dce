// Package enumerate lists and counts the cheapest, or the irredundant, covers of a matrix.
//
// A cover is listed only if none of its columns can be dropped. A plain matrix is
// reduced by the rules that lose no such cover, equal columns are merged, and
// each component is listed alone. A cover is then one choice from each
// component and from each run of equal columns, so counts simply multiply.
// Where a rule, a gap or a checkpoint ties the components together, one search takes the whole.
package enumerate

import (
	"context"
	"math"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/run"
)

// Config says which covers are wanted.
type Config struct {
	Solver       run.Config // finds the optimum; its permutations also define UpToSymmetry
	Irredundant  bool       // all irredundant covers, whatever their cost
	UpToSymmetry bool
	MostColumns  *int // if not nil, of an irredundant cover
	// Cutoff, if not 0, is what the covers cost less than. Where NeedsCutoff says so, it must be given.
	Cutoff int64
	// Accepts, if not nil, is a further test of each cover of a ruled matrix. Many threads call it.
	Accepts func(cover []int32) bool
	Journal *Journal
	// Progress, if not nil, is told now and then of a search's count and, if that is all, of the share that is done.
	Progress func(soFar Tally, share float64)
}

// NeedsCutoff reports whether the cheapest covers of m can be listed only when their cost is known.
func (c *Config) NeedsCutoff(m *matrix.Matrix) bool {
	if c.Irredundant || isExact(m) && c.Accepts == nil && haveOneCost(m) {
		return false
	}
	return m.IsRuled() || c.Journal != nil
}

// visitor is handed covers, which it must neither keep nor change, and returns false to end the listing.
type visitor = func(cover []int32) bool

// lister is one call of Each or Count.
type lister struct {
	Config
	ctx       context.Context
	meter     *work.Meter
	cacheRoom int // what is left of cacheColumns
}

// Each hands visit every cover of m, in no order of columns. A plain m has no empty row. It returns the context's
// error if that ended the listing, and the error of the last checkpoint.
func Each(ctx context.Context, m *matrix.Matrix, config Config, visit func(cover []int32) bool) error {
	meter, release := work.Until(ctx)
	defer release()
	l, isWanted := &lister{Config: config, ctx: ctx, meter: meter}, true
	deliver := func(cover []int32) bool {
		isWanted = config.MostColumns != nil && len(cover) > *config.MostColumns || visit(cover)
		return isWanted
	}
	var isComplete bool
	switch {
	case config.UpToSymmetry:
		isComplete = l.eachLeader(m, deliver)
	case l.isTied(m):
		isComplete = l.sweep(l.wholeJob(m, deliver))
	default:
		p := l.takeApart(m)
		isComplete = p != nil && l.eachProduct(p, deliver)
	}
	return l.outcome(isComplete || !isWanted)
}

func (l *lister) outcome(isComplete bool) error {
	switch {
	case l.Journal != nil && l.Journal.err != nil:
		return l.Journal.err
	case isComplete:
		return nil
	}
	return l.ctx.Err()
}

// isTied reports whether the components cannot be listed apart.
func (l *lister) isTied(m *matrix.Matrix) bool {
	return m.IsRuled() || l.Cutoff != 0 || l.MostColumns != nil || l.Journal != nil
}

func (l *lister) wholeJob(m *matrix.Matrix, visit visitor) *job {
	j := l.newJob(m, anyCost, visit)
	j.isWhole, j.accepts = true, l.Accepts
	if l.Cutoff != 0 {
		j.cutoff = l.Cutoff
	}
	if l.MostColumns != nil {
		j.most = *l.MostColumns
	}
	if j.most < math.MaxInt && m.IsRuled() {
		j.Matrix = withMostColumns(m, j.most)
	}
	l.Journal.resume(j)
	return j
}

// withMostColumns makes the limit a row, by which the searches then prune.
func withMostColumns(m *matrix.Matrix, most int) *matrix.Matrix {
	rows := m.RowsOf()
	for col := range int32(m.NumCols()) {
		rows.Push(col, 1)
	}
	rows.Close(0, int64(most))
	return rows.Matrix(m.Cost, m.Rules.Repeat)
}

func (l *lister) report(j *job, s search) {
	switch {
	case l.Progress == nil:
	case j.isWhole:
		l.Progress(j.tally, s.share())
	default:
		l.Progress(j.tally, 0)
	}
	if l.ctx.Err() != nil { // the meter would hear of it only from another goroutine, which may be slices late
		l.meter.Stop()
	}
}
