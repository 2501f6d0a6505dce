package minic

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/relax/lp"
)

// Solver keeps a problem open while it grows. Each solve starts from the last answer and, while only elements have
// been added, from the last bound. Sets and elements are numbered in the order in which they came.
//
// An addition that fails changes nothing, and its error matches [ErrInvalidProblem]. A Solver is for one goroutine at
// a time.
type Solver struct {
	growing *model.Growing
	last    []int // the last answer
	floor   floor
	optimum lp.Optimum
}

// NewSolver starts from a problem, or from none if that is nil.
func NewSolver(problem *Problem) *Solver {
	if problem == nil {
		return &Solver{growing: model.Grow(new(model.Problem))}
	}
	return &Solver{growing: model.Grow(problem.model())}
}

func unlessValid(err error) error {
	if err == nil {
		return nil
	}
	return invalidProblem(err)
}

// AddSet adds a set with a new name and a cost of zero or more. Its elements may be new.
func (s *Solver) AddSet(name string, cost float64, elements ...string) error {
	return s.addSet(name, cost, elements, nil)
}

// AddSetWithAmounts is AddSet for a set that gives each of its elements so much. See [Rules].
func (s *Solver) AddSetWithAmounts(name string, cost float64, amounts map[string]float64) error {
	elements, exact := slices.Sorted(maps.Keys(amounts)), make([]decimal.Decimal, len(amounts))
	for i, element := range elements {
		var err error
		exact[i], err = decimal.FromFloat(amounts[element])
		if err != nil {
			return invalidProblem(fmt.Errorf("set %q and element %q: the amount %v is %w", name, element,
				amounts[element], err))
		}
	}
	return s.addSet(name, cost, elements, exact)
}

func (s *Solver) addSet(name string, cost float64, elements []string, amounts []decimal.Decimal) error {
	exact, err := decimal.FromFloat(cost)
	if err != nil {
		return invalidProblem(fmt.Errorf("set %q: the cost %v is %w", name, cost, err))
	}
	s.floor = floor{}
	return unlessValid(s.growing.AddSet(name, exact, elements, amounts))
}

// AddElement adds an element with a new name, what it needs, which is mostly 1, and the sets that hold it.
func (s *Solver) AddElement(name string, need float64, sets ...string) error {
	holders, err := s.lookup(sets)
	var stated *model.Quantity
	if err == nil && need != 1 {
		stated = new(model.Quantity)
		*stated, err = Quantity{Amount: need}.exact()
	}
	if err != nil {
		return invalidProblem(fmt.Errorf("element %q: %w", name, err))
	}
	return unlessValid(s.growing.AddElement(name, holders, stated))
}

func (s *Solver) lookup(names []string) ([]int32, error) {
	sets := make([]int32, len(names))
	for i, name := range names {
		set, isKnown := s.growing.Sets.Find(name)
		if !isKnown {
			return nil, &UnknownSetError{Name: name, Nearest: s.growing.Sets.Nearest(name)}
		}
		sets[i] = int32(set)
	}
	return sets, nil
}

// AddRules is [Problem.WithRules]. Exactly and Repeat also hold for what is added later.
func (s *Solver) AddRules(rules Rules) error {
	problem, err := s.snapshot()
	if err == nil {
		problem, err = problem.WithRules(rules)
	}
	if err != nil {
		return err
	}
	s.growing.Replace(problem.model(), int32(rules.Repeat))
	for element := range rules.Needs {
		s.growing.Forget(element)
	}
	s.floor, s.optimum = floor{}, lp.Optimum{}
	return nil
}

func (s *Solver) snapshot() (*Problem, error) {
	p, err := s.growing.Problem()
	if err != nil {
		return nil, invalidProblem(err)
	}
	return seal(p), nil
}

// Problem returns the problem so far, with the elements that were found on demand. Adding more does not change it.
func (s *Solver) Problem() (*Problem, error) {
	problem, err := s.snapshot()
	if err != nil {
		return nil, err
	}
	return seal(problem.model().Frozen()), nil
}

// Solve is [Solve] for the problem so far. The options hold for this call alone, but the elements that their
// MoreElements finds stay.
func (s *Solver) Solve(ctx context.Context, options Options) (Result, error) {
	problem, err := s.snapshot()
	if err != nil {
		return Result{}, err
	}
	p, isOneRun := problem.model(), options.isAmongBest() || options.Proof != ""
	if isOneRun || p.LacksRadius || p.Markers != nil && options.MoreElements == nil {
		return Solve(ctx, problem, options)
	}
	r := &rounds{Solver: s, options: options}
	if options.MoreElements != nil {
		r.oracle = s.askByName(options.MoreElements)
	}
	return r.solve(ctx)
}

func (s *Solver) askByName(more func(chosen []string) ([][]string, error)) oracle {
	return func(chosen []int) ([][]int32, error) {
		named, err := more(s.growing.Sets.Pick(chosen))
		elements := make([][]int32, len(named))
		for i := 0; err == nil && i < len(named); i++ {
			elements[i], err = s.lookup(named[i])
			if err != nil {
				err = invalidProblem(fmt.Errorf("an element that was found on demand: %w", err))
			}
		}
		return elements, err
	}
}
