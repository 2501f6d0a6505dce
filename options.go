package minic

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/run"
)

// Options steers [Solve]. The zero value asks for a proved optimum on every CPU.
// Sets are given by index; [Problem.Lookup] finds them by name.
type Options struct {
	// Question, if it is not the zero value, asks for something other than a cover of every element, once.
	Question

	// Threads is how many goroutines search; 0 means GOMAXPROCS, and four times that is the most that run. With 1, the
	// same problem and options give the same result, unless the context ends the run.
	Threads int
	// Seed varies the random choices.
	Seed uint64

	// Gap ends the run once Cost − LowerBound is at most this, or under a budget UpperBound − Covered.
	Gap float64
	// RelativeGap ends it once Cost − LowerBound is at most this share of LowerBound, or that gap of Covered: 0.01 is
	// 1%.
	RelativeGap float64

	// Include lists sets that the cover must have. Their costs count.
	Include []int
	// Exclude lists sets that it must not have.
	Exclude []int
	// Start is a cover to improve on. Sets are added to it if it covers too little. Where sets repeat, it lists each
	// as often as it takes it, as [Result.Taken] does.
	Start []int

	// Unicost gives every set the cost 1.
	Unicost bool
	// SkipUncoverable covers the elements that can be covered, where otherwise there would be no cover.
	SkipUncoverable bool

	// LowerNeeds has an element that too few allowed sets hold need just those.
	LowerNeeds bool

	// Backup asks, of the cheapest covers, for one that covers the most weight twice.
	Backup bool
	// Keep, if not nil, asks for one of the best answers that differs from these sets in the fewest. Gap and
	// RelativeGap then let it be so much worse than the best. It may hold a needless set that is kept.
	Keep []int

	// NoSymmetry keeps the solver from looking for symmetry.
	NoSymmetry bool
	// Permutations are symmetries to start from, in place of those that would be found.
	// Each lists the image of every set. One that is not a symmetry is a [*PermutationError].
	Permutations [][]int

	// WorkLimit, if not 0, ends the run after about so long a time's worth of counted work.
	// Unlike a deadline, it ends each run on one thread at the same place, on any machine of one architecture.
	WorkLimit time.Duration

	// Engines, if not empty, are the only engines to run, by the names of [Engines]. Presolve and
	// pricing always run. A choice that cannot prove goes on improving until the run is ended.
	Engines []string
	// Audit, if not nil, is the sets of an optimal cover. Every step is then checked against
	// it, which is slow, and the first that contradicts it ends the run with an [*AuditError].
	Audit []int
	// Backend, if not nil, runs the search elsewhere.
	Backend *Backend

	// Checkpoint is a file in which the search is saved, now and then and when it
	// ends. If the file exists, the search goes on from it, with any number of threads.
	Checkpoint string
	// CheckpointEvery is the time between two saves; 0 means a minute.
	CheckpointEvery time.Duration

	// Proof is a file to which [Solve] writes a proof of the result's bound, or that there is no answer. VeriPB checks
	// it against the model of [WriteOPB]. Only the techniques that can log are used, so the run takes longer.
	Proof string

	// MoreElements, if not nil, finds elements on demand. It gets the names of a choice of sets, and returns elements
	// that the choice misses, each as the sets that hold it. With none, it accepts the choice, and only an accepted
	// choice is ever an answer. Such an element needs one set under any question or rule, and has no weight.
	//
	// It may be given any choice, and runs on the caller's goroutine. Its error ends the run, and is returned as it is.
	MoreElements func(chosen []string) ([][]string, error)

	// Progress, if not nil, is called when the cost or the bound improves, and about
	// ten times a second in between. It runs on the caller's goroutine while the search waits.
	Progress func(Progress)
}

// Backend is a place to search other than this process. The command's cluster is the only one.
type Backend struct{ sealedBackend }

type sealedBackend = run.Sealed

// maxThreads keeps a mistyped number from exhausting memory.
const maxThreads = 1024

// threads returns how many search. Far more than there are processors would only wait for one another, each with a
// start to make that a deadline cannot cut short.
func (o *Options) threads() int {
	const mostPerProcessor = 4
	return min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), mostPerProcessor*runtime.GOMAXPROCS(0))
}

// ask checks the options, and returns their question about a problem.
func (o *Options) ask(problem *Problem) (*model.Asked, error) {
	if problem == nil {
		return nil, fmt.Errorf("%w: it is nil", ErrInvalidProblem)
	}
	p := problem.model()
	o.Include, o.Exclude = slices.Concat(o.Include, p.LockedIn), slices.Concat(o.Exclude, p.LockedOut)
	if err := o.check(p); err != nil {
		return nil, err
	}
	if o.Unicost {
		p = p.Unicost()
	}
	p, err := p.Listed()
	var asked *model.Asked
	if err == nil {
		asked, err = p.Ask(model.Question(o.Question))
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInvalidOptions, err)
	}
	if o.LowerNeeds {
		asked.LowerNeeds(o.Exclude)
	}
	return asked, nil
}

func (o *Options) isAmongBest() bool { return o.Keep != nil || o.Backup }

// isLimited reports whether it has a budget or a share.
func (q *Question) isLimited() bool {
	return q.MaxSets != nil || cmp.Or(q.Budget, q.CoverShare, q.CoverWeight) != nil
}

// listsPairs reports whether the options need all pairs of samples at once.
func (o *Options) listsPairs() bool {
	return o.isLimited() || o.Checkpoint != "" || o.Backend != nil || o.Audit != nil || o.Permutations != nil
}

func (o *Options) check(p *model.Problem) error {
	invalid := func(format string, args ...any) error {
		return fmt.Errorf("%w: %s", ErrInvalidOptions, fmt.Sprintf(format, args...))
	}
	if o.Threads < 0 || o.Threads > maxThreads {
		return invalid("%d threads is not from 0 to %d", o.Threads, maxThreads)
	}
	if o.CheckpointEvery < 0 {
		return invalid("the time between checkpoints is %v", o.CheckpointEvery)
	}
	if o.WorkLimit < 0 {
		return invalid("the limit on work is %v", o.WorkLimit)
	}
	for _, name := range o.Engines {
		if !slices.Contains(Engines(), name) {
			return invalid("no engine is named %q; the engines are %s", name, strings.Join(Engines(), ", "))
		}
	}
	if o.NoSymmetry && len(o.Permutations) > 0 {
		return invalid("permutations are given, with symmetry off")
	}
	for _, gap := range []float64{o.Gap, o.RelativeGap} {
		if gap < 0 || math.IsNaN(gap) || math.IsInf(gap, 0) {
			return invalid("the gap %v is not a finite number of zero or more", gap)
		}
	}
	for _, set := range slices.Concat(o.Include, o.Exclude, o.Start, o.Audit, o.Keep) {
		if set < 0 || set >= p.Sets.Len() {
			return invalid("set %d is not from 0 to %d", set, p.Sets.Len()-1)
		}
	}
	excluded := slices.Sorted(slices.Values(o.Exclude))
	for _, set := range o.Include {
		if _, found := slices.BinarySearch(excluded, set); found {
			return invalid("set %q is both included and excluded", p.Sets.At(set))
		}
	}
	return nil
}
