package minic

import (
	"context"
	"iter"
	"math/big"
	"time"

	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/run/enumerate"
)

// AllOptions steers [All] and [Count]. The zero value asks for every cheapest cover.
// The fields that [Options] has too mean what they do there.
type AllOptions struct {
	Threads          int
	Seed             uint64
	Include, Exclude []int
	Unicost          bool
	SkipUncoverable  bool
	NoSymmetry       bool
	Permutations     [][]int
	LowerNeeds       bool

	// Irredundant asks for every cover from which no set can be dropped, whatever its cost.
	Irredundant bool
	// MaxSets, if not nil, keeps to the irredundant covers of at most so many sets. Without Irredundant, it is the
	// Question's.
	MaxSets *int
	// UpToSymmetry asks for one of each class of covers that a symmetry maps to one
	// another: any symmetry of the problem or, if given, one that Permutations generate.
	UpToSymmetry bool

	// Question, if it is not the zero value, asks for all the best answers to it.
	Question Question
	// Gap and RelativeGap also list the answers that are so much, or such a share, worse than the best.
	Gap, RelativeGap float64

	// Checkpoint is a file in which the listing is saved, now and then and when it ends. If the file exists, the
	// listing goes on with the covers that had not been handed over by then.
	Checkpoint      string
	CheckpointEvery time.Duration
	// Output, if not nil, keeps what is written of the covers in step with the checkpoint, even if the process is
	// killed.
	Output Output
	// Progress, if not nil, is called now and then on the caller's goroutine. It gets the covers that the search at
	// hand has found, and an estimate of the share of the work that is done, or 0 if there is none.
	Progress func(count *big.Int, share float64)
}

// Output is where the covers of a listing with a checkpoint go.
type Output interface {
	// Mark makes all that is written durable, and returns a number for how far that is, such as a file's size.
	Mark() (int64, error)
	// Rewind is called before the first cover. It is to discard all after a mark, before which there were some
	// covers. A listing that starts afresh has the mark 0.
	Rewind(mark int64, before Tally) error
}

// Cover is one of the covers that [All] lists.
type Cover struct {
	Sets    []int // ascending
	Counts  []int // where sets may repeat, how often it takes each of Sets; otherwise nil
	Cost    float64
	Covered float64 // the weight of the elements that it covers

	asked         *model.Asked
	cost, covered int64
}

func (c Cover) result() Result {
	return Result{Sets: c.Sets, cost: c.cost, covered: c.covered, asked: c.asked}
}

// Names returns the names of the cover's sets, in the order of the input.
func (c Cover) Names() []string { return c.result().Names() }

// Exact returns Cost as a decimal. A float64 can be off in its sixteenth digit.
func (c Cover) Exact() string {
	if c.asked == nil {
		return "0"
	}
	return c.asked.Scale.Format(c.cost)
}

// ExactCovered returns Covered as a decimal.
func (c Cover) ExactCovered() string {
	if c.asked == nil {
		return "0"
	}
	return c.asked.Weights.Scale.Format(c.covered)
}

// All lists every best answer, each once, in bounded memory. None has a set, even of cost 0, that can be dropped
// without making it worse or no answer, unless that set is included.
//
// An error is the last thing listed: the context's if it ends first, or one that
// matches [ErrInfeasible] if there is no answer. With one thread, the order repeats.
func All(ctx context.Context, problem *Problem, options AllOptions) iter.Seq2[Cover, error] {
	return func(yield func(Cover, error) bool) {
		l, err := newListing(ctx, problem, &options, false)
		if err != nil {
			yield(Cover{}, err)
			return
		}
		var fault error
		isWanted, hasAny := true, !l.before.IsEmpty()
		covers := newCoverMaker(l.task)
		err = enumerate.Each(ctx, l.Matrix, l.wanted, func(cols []int32) bool {
			var cover Cover
			cover, fault = covers.make(cols)
			isWanted, hasAny = fault != nil || yield(cover, nil), true
			return fault == nil && isWanted
		})
		if fault != nil {
			err = fault
		}
		if err == nil && !hasAny {
			err = l.whyEmpty(ctx)
		}
		if err != nil && isWanted {
			yield(Cover{}, err)
		}
	}
}

// Tally is what [Count] found.
type Tally struct {
	Count   *big.Int
	Cost    float64 // of the cheapest cover counted; 0 under a budget
	Covered float64 // under a budget, the most weight that one covers; otherwise 0

	best Cover
}

// Exact returns Cost as a decimal.
func (t Tally) Exact() string { return t.best.Exact() }

// ExactCovered returns Covered as a decimal.
func (t Tally) ExactCovered() string { return t.best.ExactCovered() }

// Count returns how many covers [All] would list. It multiplies the counts of independent parts, and counts exact
// covers without visiting each, so it can count far more than could be listed. If the context ends first, it returns
// that error and how many there are at least.
func Count(ctx context.Context, problem *Problem, options AllOptions) (Tally, error) {
	l, err := newListing(ctx, problem, &options, true)
	if err != nil {
		return Tally{Count: new(big.Int)}, err
	}
	tally, err := enumerate.Count(ctx, l.Matrix, l.wanted)
	if err == nil && tally.IsEmpty() {
		err = l.whyEmpty(ctx)
	}
	return l.tallyOf(tally), err
}
