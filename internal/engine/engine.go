// Package engine is all that the scheduler knows of the methods that search for covers and bounds.
// Each method has a folder beside this file, and a line in package catalog.
package engine

import (
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
)

// Kind describes an engine before it is started.
type Kind struct {
	Name    string // as --engines and --stats spell it
	Role    Role
	Accepts Rows
	// NeedsPrices makes it wait until the core's prices have settled, and their fixings have shrunk it.
	NeedsPrices bool
	// Shrinks says that it hands a much smaller matrix to a Delegate, and so need not wait for a large core's first
	// bound.
	Shrinks bool
	// Logs says that a prover may run where the core has a Proof. Only the bound that it logs there counts.
	Logs bool
	// Suits reports whether the engine can work on a core. Nil stands for always.
	Suits func(*Core) bool
	// Pays reports whether it is then likely to be worth its time. Nil stands for always.
	Pays func(*Core) bool
	// Start must be quick: real work belongs in Run, where it is counted and can be stopped.
	Start func(*Core) Engine
}

// Rows says which cores an engine understands.
type Rows int

// The rows that an engine may accept.
const (
	PlainRows   Rows = iota // only those of a plain matrix
	CountedRows             // only those of one with needs or limits
	RuledRows               // only those of one with rules
	OtherRows               // those of any that is not plain
	AnyRows
)

func (r Rows) include(m *matrix.Matrix) bool {
	switch {
	case m.IsPlain():
		return r == PlainRows || r == AnyRows
	case m.IsRuled():
		return r >= RuledRows
	}
	return r == CountedRows || r >= OtherRows
}

// Serves reports whether the engine understands a core, and can be of use on it.
func (k *Kind) Serves(core *Core) bool {
	holds := func(test func(*Core) bool) bool { return test == nil || test(core) }
	return k.Accepts.include(core.Matrix) && holds(k.Suits) && holds(k.Pays)
}

// Role says how an engine uses threads, and what it is for.
type Role int

// The roles.
const (
	Proves    Role = iota // raises the bound, on one thread
	Delegates             // raises it on any number of threads, through a Delegate
	Branches              // raises it on any number of threads, and is a Brancher
	Improves              // only finds covers; each thread has one of its own
)

// KeepsWhole reports whether it is that of a prover whose work cannot be cut into subproblems.
func (r Role) KeepsWhole() bool { return r == Proves || r == Delegates }

// Engine is one method at work on one core. No two of its methods are called at once.
type Engine interface {
	// Run works until the meter is exhausted, and carries on from there at the next call.
	// It offers the covers that it finds to the core's incumbent.
	Run(turn Turn, meter *work.Meter)
	// Report says where it stands. It is called after every engine's turn, so it must be quick.
	Report(Progress) Report
	// Follow tells it of a smaller core. If it returns false it is closed, and its kind starts afresh.
	Follow(*Core) bool
	// Close frees it, and returns what its techniques have counted.
	Close() Counts
}

// Brancher is an engine whose open work is a list of subproblems, so that it can be saved and shared out.
// It starts from the core's Open.
type Brancher interface {
	Engine
	// Frontier returns subproblems that match every cover below the cutoff with one that is no dearer.
	Frontier() []Subproblem
	// Replace gives up all that is open for other subproblems.
	Replace([]Subproblem)
}

// Keeper is a prover whose work is no list of subproblems, but who can write down what it has learnt.
// Started on the same matrix, with those notes as the core's Kept, it goes on from there.
type Keeper interface {
	Engine
	// Keep returns notes that marshal to JSON, or nil if there is nothing worth keeping.
	Keep() any
}

// Subproblem is the covers of a core that agree with some decisions.
type Subproblem struct {
	Take, Drop []int32
	Ranges     []matrix.Range // of the columns that may be taken more than once
	Bound      int64          // none of its covers below the cutoff costs less
	Node       *proof.Node    // or nil
}

// IsRoot reports whether it decides nothing.
func (s Subproblem) IsRoot() bool { return len(s.Take)+len(s.Drop)+len(s.Ranges) == 0 }

// Root returns the frontier of a search that has not begun.
func Root() []Subproblem { return []Subproblem{{}} }

// Turn is what an engine is given for one slice.
type Turn struct {
	Threads int
	Progress
}

// Progress is how the work on a part stands.
type Progress struct {
	Proving, Improving work.Units // by all engines
	Own                work.Units // by this one
	Bound              int64      // the highest, on the core that this one began on
	Doubtful           bool       // no proof is in sight
}

// Report is an engine's own account.
type Report struct {
	Bound    int64 // no cover below the cutoff, of the core that it began on, costs less
	Nodes    int64
	Done     bool // it has no more to give
	Prospect Prospect
	Outlook  Outlook
	// IsFinishing says that by its own forecast a good part of its search is done.
	IsFinishing bool
}

// Counts is how often each technique of an engine was of use.
type Counts map[string]int64

// Prospect is an engine's chance, beside the others of its side, to be the one that finishes the proof or finds a
// better cover. The scheduler turns it into a share of the work.
type Prospect int

// The prospects, from the worst.
const (
	Waiting    Prospect = iota // it has nothing to do for now
	Remote                     // its own forecast is out of all reach
	Unlikely                   // it only wants to notice when things change
	Slight                     // others have been doing better
	Even                       // nothing is known
	Likely                     // it is closing the gap
	Specialist                 // this is the kind of core that it was made for
	Reduced                    // it has all the engines at work on a smaller matrix, the specialists too
)

// Outlook is a prover's chance to finish. The best among them decides how much the improvers get.
type Outlook int

// The outlooks, from the worst.
const (
	Hopeless Outlook = iota
	Doubtful
	Fair
	Sure // the work that is left is known, and a better cover would not shorten it
)

// OutlookOf judges a tree that looks set to grow so many times.
func OutlookOf(growth float64) Outlook {
	const doubtfulGrowth, hopelessGrowth = 1e3, 1e6
	switch {
	case growth > hopelessGrowth:
		return Hopeless
	case growth > doubtfulGrowth:
		return Doubtful
	}
	return Fair
}
