package minic

import (
	"errors"
	"fmt"
	"strings"

	"github.com/minic-solver/minic/internal/problem/model"
)

// The kinds of error, for [errors.Is].
var (
	// ErrInfeasible means that no cover exists.
	// An [UncoverableError], a [LimitError] or a [ConflictError] says why.
	ErrInfeasible = errors.New("no cover exists")
	// ErrInvalidProblem means a bad name, cost or index, or a problem past the limits.
	ErrInvalidProblem = errors.New("invalid problem")
	// ErrInvalidOptions means options that are out of range or contradict each other.
	ErrInvalidOptions = errors.New("invalid options")
	// ErrWorkLimit means that [Options.WorkLimit] ended a run before it had an answer, or had ruled one out.
	ErrWorkLimit = errors.New("the limit on work was reached before any answer")
	// ErrBadCheckpoint means that a checkpoint is unreadable, damaged or of another problem. It is left as it is.
	ErrBadCheckpoint = errors.New("cannot resume from the checkpoint")
	// ErrCheckpointNotSaved means that a checkpoint could not be written. The last good one is still there.
	ErrCheckpointNotSaved = errors.New("the checkpoint was not saved")
	// ErrProofNotWritten means that the file of [Options.Proof] could not be written. No part of it is left.
	ErrProofNotWritten = errors.New("the proof was not written")
)

// UncoverableError names the elements that no allowed set holds. It matches [ErrInfeasible].
type UncoverableError struct {
	Elements []string // their names
	Excluded []string // the names of the excluded sets that hold some of them
	TooFew   bool     // some need several sets, and may have fewer rather than none
}

func (e *UncoverableError) Error() string {
	holders := "no set holds"
	if e.TooFew {
		holders = "too few sets hold"
	}
	if len(e.Excluded) == 0 {
		return fmt.Sprintf("%v: %s %s", ErrInfeasible, holders, someNames("element", e.Elements))
	}
	return fmt.Sprintf("%v: %s %s after the exclusion of %s", ErrInfeasible, holders, someNames("element", e.Elements),
		someNames("set", e.Excluded))
}

// Unwrap returns [ErrInfeasible].
func (e *UncoverableError) Unwrap() error { return ErrInfeasible }

// LimitError says that the limit of a [Question] allows no answer. It matches [ErrInfeasible].
type LimitError struct {
	// A limit that has one: the most weight in reach, or the least budget or number of sets that is known to do.
	Nearest float64
	reason  string
}

func (e *LimitError) Error() string { return "no answer exists: " + e.reason }

// Unwrap returns [ErrInfeasible].
func (e *LimitError) Unwrap() error { return ErrInfeasible }

// ConflictError names a few rules that cannot all hold. It matches [ErrInfeasible].
type ConflictError struct {
	Rules []string // in words
	// IsMinimal says that, without any one of them, the others can. If not, time or work ran out before that was clear.
	IsMinimal bool
	forced    string // the sets that are included or excluded, if there are some
}

func (e *ConflictError) Error() string {
	shown := e.Rules[:min(len(e.Rules), 2*model.MostListed)]
	list := strings.Join(shown, "; ")
	if len(shown) < len(e.Rules) {
		list += fmt.Sprintf("; and %d more", len(e.Rules)-len(shown))
	}
	if len(e.Rules) == 1 {
		return "no answer exists: " + e.forced + "this rule cannot hold: " + list
	}
	return "no answer exists: " + e.forced + "these rules cannot all hold: " + list
}

// Unwrap returns [ErrInfeasible].
func (e *ConflictError) Unwrap() error { return ErrInfeasible }

func someNames(noun string, names []string) string {
	if len(names) > 1 {
		noun += "s"
	}
	return noun + " " + model.ListSome(names, len(names))
}

// UnknownSetError reports a name that no set has.
type UnknownSetError struct {
	Name    string
	Nearest string // the most similar name, or "" if the problem has no sets
}

func (e *UnknownSetError) Error() string {
	if e.Nearest == "" {
		return fmt.Sprintf("no set is named %q", e.Name)
	}
	return fmt.Sprintf("no set is named %q; the nearest name is %q", e.Name, e.Nearest)
}

// PermutationError reports a given permutation that is not a symmetry of the problem. It matches [ErrInvalidOptions].
type PermutationError struct {
	Index int // in the list, from 0
	Err   error
}

func (e *PermutationError) Error() string { return fmt.Sprintf("permutation %d: %v", e.Index+1, e.Err) }

// Unwrap returns [ErrInvalidOptions].
func (e *PermutationError) Unwrap() error { return ErrInvalidOptions }
