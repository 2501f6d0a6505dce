package enumerate

import (
	"math"
	"slices"
	"sync"

	"github.com/minic-solver/minic/internal/base/incumbent"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
)

// Every search runs in slices of work. Between two, all that is left is a list of subproblems, and all that was found
// is handed over. So memory stays bounded, threads share the work, and a checkpoint loses and repeats nothing.

// anyCost is the cutoff of a job that wants covers whatever they cost.
const anyCost = math.MaxInt64

// job is the irredundant covers that are wanted of one matrix.
type job struct {
	*matrix.Matrix
	cutoff  int64                    // they cost less
	most    int                      // columns
	guide   []int32                  // one of them, if one is known
	accepts func(cover []int32) bool // if not nil, a further test of each
	visit   visitor                  // or nil, to count them
	ways    []int                    // if not nil, how many columns each stands for in a count

	open    []engine.Subproblem
	tally   Tally      // of those that were counted or visited
	spent   work.Units // on them
	isWhole bool       // it is all that was asked for, and may be saved

	meter    *work.Meter
	harvests []*harvest
}

func (l *lister) newJob(m *matrix.Matrix, cutoff int64, visit visitor) *job {
	return &job{meter: l.meter, Matrix: m, cutoff: cutoff, most: math.MaxInt, visit: visit, open: engine.Root()}
}

func (j *job) newHarvest() *harvest {
	h := &harvest{job: j}
	j.harvests = append(j.harvests, h)
	return h
}

// search finds a job's covers, each once.
type search interface {
	Run(threads int, meter *work.Meter)
	Frontier() []engine.Subproblem
	isDone() bool
	// share estimates how much of the whole it has done.
	share() float64
}

// newSearch picks the method from the problem's shape.
func (l *lister) newSearch(j *job) search {
	switch {
	case isExact(j.Matrix) && j.accepts == nil && j.cutoff == anyCost:
		return newExactCovers(j, l.Solver.Threads, !l.Solver.NoSymmetry && l.Journal == nil)
	case j.cutoff != anyCost && j.NumRows() > 0 || j.IsRuled():
		return newBoundedSearch(j)
	case fitsMasks(j.Matrix):
		root := rowMasks(j.Matrix)
		return newRecursion(j, func() descent.Search { return searchByMasks(j.newHarvest(), root) })
	}
	return newRecursion(j, func() descent.Search { return newSparseSearch(j.newHarvest()).search })
}

// sweep does a job, and reports whether it went to the end.
func (l *lister) sweep(j *job) bool {
	const firstSlice, longestSlice, perEntry = work.Millisecond, 30 * work.Millisecond, 200
	if len(j.open) == 0 {
		return true
	}
	s, longest := l.newSearch(j), max(longestSlice, work.For(j.Entries(), perEntry))
	var found, spare []batch
	// A tiny component is done within the first slice, before more threads could start.
	for slice, threads := firstSlice, 1; ; slice, threads = min(2*slice, longest), l.Solver.Threads {
		run := func() { j.spent += l.meter.Fork(0).Within(slice, func(own *work.Meter) { s.Run(threads, own) }) }
		var left []engine.Subproblem
		isWanted, deliver := true, func() {}
		if len(found) > 0 {
			deliver = func() { left, isWanted = l.deliver(j, found) }
		}
		isDone, isDue := s.isDone(), j.isWhole && l.Journal.isDue()
		isOverlapped := threads > 1 && !isDone && !isDue
		if isOverlapped {
			var running sync.WaitGroup
			running.Go(run)
			func() {
				defer running.Wait() // also if the visitor panics
				deliver()
			}()
		} else {
			deliver()
		}
		isOver := isDone || !isWanted || l.meter.Stopped()
		if j.isWhole && l.Journal != nil && (isOver || isDue) {
			l.Journal.save(j, slices.Concat(s.Frontier(), j.undelivered(), left))
		}
		if isOver {
			return isDone && isWanted && left == nil
		}
		if !isOverlapped {
			run()
		}
		found, spare = j.gather(spare[:0], found), found
		l.report(j, s)
	}
}

// gather takes what the threads have found, and gives them the storage of some batches that are done with.
func (j *job) gather(found, used []batch) []batch {
	for i, h := range j.harvests {
		j.tally.add(h.tally)
		found = append(found, h.covers)
		h.tally, h.covers = Tally{}, batch{}
		if i < len(used) {
			h.covers = batch{used[i].cols[:0], used[i].ends[:0]}
		}
	}
	return found
}

// deliver visits some covers. If it is cut short, it returns the others as subproblems.
func (l *lister) deliver(j *job, found []batch) (left []engine.Subproblem, isWanted bool) {
	isWanted = true
	for _, covers := range found {
		for i := range covers.ends {
			switch cover := covers.at(i); {
			case isWanted && !l.meter.Stopped():
				j.tally.add(one(j.CostOf(cover)))
				isWanted = j.visit(cover)
			case l.Journal == nil:
				return nil, false
			default:
				left = append(left, j.only(cover))
			}
		}
	}
	return left, isWanted
}

func (j *job) undelivered() (open []engine.Subproblem) {
	for _, h := range j.harvests {
		for i := range h.covers.ends {
			open = append(open, j.only(h.covers.at(i)))
		}
	}
	return open
}

// only returns the subproblem of which a cover is the one irredundant cover.
func (j *job) only(cover []int32) (alone engine.Subproblem) {
	for col, count := range matrix.Runs(slices.Sorted(slices.Values(cover))) {
		if j.RepeatOf(col) > 1 {
			alone.Ranges = append(alone.Ranges, matrix.Range{Col: col, Low: count, High: count})
		} else {
			alone.Take = append(alone.Take, col)
		}
	}
	return alone
}

// recursion is a search that package descent runs.
type recursion struct {
	*descent.Prover
	job *job
}

func newRecursion(j *job, newSearch func() descent.Search) recursion {
	core := &engine.Core{Matrix: j.Matrix, Best: incumbent.None(j.Matrix, j.TotalCost()+1)}
	core.Knowledge = &engine.Knowledge{Open: j.open}
	return recursion{descent.New("listing", core, newSearch), j}
}

func (r recursion) Run(threads int, meter *work.Meter) {
	progress := engine.Progress{Own: r.job.spent}
	r.Prover.Run(engine.Turn{Threads: threads, Progress: progress}, meter)
}

func (r recursion) isDone() bool {
	report, _ := r.Standing(r.job.spent)
	return report.Bound >= r.Best.Cutoff()
}

func (r recursion) share() float64 {
	_, growth := r.Standing(r.job.spent)
	if growth == 0 {
		return 0
	}
	return 1 / max(growth, 1)
}
