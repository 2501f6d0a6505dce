package model

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// AnyRepeat is the repeat of a set that may be taken as often as is of use.
const AnyRepeat = math.MaxInt32

// Rules are what a problem says of the choice of sets, apart from its elements.
type Rules struct {
	Repeats             []int32 // by set, how often it may be taken; nil if each may once
	Sides               []Side
	LockedIn, LockedOut []int // sets that every answer has, and that none has
}

// Side is a rule on a total of the chosen sets that is no element's: a cap, or a group's limits.
type Side struct {
	Name string // as a message has it
	Row
	Scale      decimal.Scale
	Need, Most int64
}

// HasRules reports whether a problem has more to it than costs, weights, locks and whole numbers of different sets.
func (p *Problem) HasRules() bool {
	return p.HasAmounts() || p.HasMosts() || p.Repeats != nil || p.Sides != nil
}

// Repeat returns how often a set may be taken.
func (r *Rules) Repeat(set int) int32 {
	if r.Repeats == nil {
		return 1
	}
	return r.Repeats[set]
}

// CheckRepeat returns an error unless a set can be taken so often.
func CheckRepeat(times int) error {
	if times < 1 || times > matrix.MaxRepeat && times != AnyRepeat {
		return fmt.Errorf("expected a set to be taken from 1 to %d times at most, found %d", matrix.MaxRepeat, times)
	}
	return nil
}

// SetRepeat lets a set be taken so often.
func (p *Problem) SetRepeat(set int, times int32) {
	if p.Repeats == nil && times != 1 {
		p.Repeats = slices.Repeat([]int32{1}, p.Sets.Len())
	}
	if p.Repeats != nil {
		p.Repeats[set] = times
	}
}

// CapName returns the name of the side that caps the total of something.
func CapName(of string) string { return fmt.Sprintf("the total of %q", of) }

// AddCap limits the total of what the chosen sets use, which is given by set.
func (p *Problem) AddCap(name string, uses []decimal.Decimal, most *big.Rat) error {
	units, scale, rounded, err := decimal.ToUnits(uses)
	if err != nil {
		return fmt.Errorf("%s: %w", name, errAmountTotal)
	}
	p.Amounts.Rounded = p.Amounts.Rounded || rounded
	side := Side{Name: name, Scale: scale}
	side.Most, _ = scale.Around(most)
	for set, use := range units {
		if use > 0 {
			side.Sets, side.Amounts = append(side.Sets, int32(set)), append(side.Amounts, use)
		}
	}
	p.Sides = append(p.Sides, side)
	return nil
}

// AddGroup asks for so many of some sets, at least and at most.
func (p *Problem) AddGroup(name string, sets []int32, least, most int64) error {
	if least < 0 || least > most || least > decimal.MaxTotal {
		return errors.New(name + ": expected a least number of sets from 0 up to the most")
	}
	row := Row{Sets: slices.Compact(slices.Sorted(slices.Values(sets)))}
	p.Sides = append(p.Sides, Side{Name: name, Row: row, Need: least, Most: most})
	return nil
}

// pick returns the rules of some ascending sets, of so many in all.
func (r *Rules) pick(sets []int32, all int) Rules {
	picked, newSet := Rules{Repeats: pickEach(r.Repeats, sets, 1)}, matrix.Invert(nil, sets, all)
	for _, side := range r.Sides {
		side.Row = side.renumbered(newSet)
		picked.Sides = append(picked.Sides, side)
	}
	renumbered := func(locked []int) (kept []int) {
		for _, set := range locked {
			if newSet[set] != matrix.Gone {
				kept = append(kept, int(newSet[set]))
			}
		}
		return kept
	}
	picked.LockedIn, picked.LockedOut = renumbered(r.LockedIn), renumbered(r.LockedOut)
	return picked
}

// Unlocked returns the same problem with no locks, for a format that has none. A set that was locked in has an element
// of its own, and one that was locked out is empty.
func (p *Problem) Unlocked() *Problem {
	if len(p.LockedIn)+len(p.LockedOut) == 0 {
		return p
	}
	free, newSet, elements := *p, matrix.Identity(p.Sets.Len()), matrix.Identity(p.Elements.Len())
	for _, set := range p.LockedOut {
		newSet[set] = matrix.Gone
	}
	free.Holders, _ = p.Holders.SelectUntil(elements, newSet, nil)
	free.Members, free.Amounts, free.Rules = matrix.Lists{}, p.pickAmounts(newSet, elements), Rules{Repeats: p.Repeats}
	free.Plan = Plan{}
	for _, side := range p.Sides {
		side.Row = side.renumbered(newSet)
		free.Sides = append(free.Sides, side)
	}
	return free.Forcing(p.LockedIn)
}
