package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// questionFlags ask for something other than a cover of every element, once.
type questionFlags struct {
	minic.Question
	mustCover []string
}

// parsed is a flag that a function sets.
type parsed struct {
	kind string
	set  func(word string) error
}

func (p parsed) Type() string          { return p.kind }
func (p parsed) String() string        { return "" }
func (p parsed) Set(word string) error { return p.set(strings.TrimSpace(word)) }

func (f *questionFlags) addTo(command *cobra.Command) {
	command.Flags().Var(parsed{"cost", f.setBudget}, "budget", "cover the most weight that a cost of at most this can")
	command.Flags().Var(parsed{"N", f.setMaxSets}, "max-sets",
		"cover the most weight that N sets can, whatever they cost")
	command.Flags().Var(parsed{"amount", f.setCover}, "cover",
		"cover so much of the weight, as 95% or 1200, at the least cost")
	command.Flags().Var(parsed{"K", f.setTimes}, "times",
		"every element needs K different sets, unless --needs says otherwise")
	command.Flags().StringArrayVar(&f.mustCover, "must-cover", nil,
		"`ELEMENTS` to cover whatever else is missed, as A,B or @FILE with one name a line")
}

func (f *questionFlags) setBudget(word string) error {
	budget, err := exactAmount(word)
	if err != nil {
		return errors.New("expected a cost of zero or more, such as 250 or 12.5")
	}
	f.Budget, f.ExactLimit = &budget, word
	return nil
}

// exactAmount returns about what a decimal comes to.
func exactAmount(word string) (float64, error) {
	if _, err := decimal.Parse(word); err != nil {
		return 0, err
	}
	return strconv.ParseFloat(word, 64)
}

func (f *questionFlags) setMaxSets(word string) error {
	sets, err := strconv.Atoi(word)
	f.MaxSets = &sets
	if err != nil || sets < 0 {
		return errors.New("expected a number of sets, such as 10")
	}
	return nil
}

func (f *questionFlags) setTimes(word string) (err error) {
	f.Times, err = strconv.Atoi(word)
	if err != nil || f.Times < 1 {
		return errors.New("expected a number of sets from 1 up, such as 2")
	}
	return nil
}

func (f *questionFlags) setCover(word string) error {
	number, isShare := strings.CutSuffix(word, "%")
	number = strings.TrimSpace(number)
	amount, err := exactAmount(number)
	if err != nil || isShare && amount > 100 {
		return errors.New("expected a share up to 100%, such as 95%, or a weight, such as 1200")
	}
	f.CoverWeight, f.CoverShare, f.ExactLimit = &amount, nil, number
	if isShare {
		f.CoverWeight, f.CoverShare, f.ExactLimit = nil, new(amount/100), decimal.Hundredth(number)
	}
	return nil
}

// limits counts those of --budget, --max-sets and --cover that are given.
func (f *questionFlags) limits() (count int) {
	for _, isGiven := range []bool{f.Budget != nil, f.MaxSets != nil, f.CoverShare != nil, f.CoverWeight != nil} {
		if isGiven {
			count++
		}
	}
	return count
}

func (f *questionFlags) check() error {
	if f.limits() > 1 {
		return usagef("of --budget, --max-sets and --cover, give one")
	}
	return nil
}

// ask returns the flags' question, and notes it in the input.
func (a *app) ask(ctx context.Context, in *input, flags *questionFlags) (minic.Question, error) {
	q := flags.Question
	names, err := a.listedNames(ctx, &in.Elements, flags.mustCover)
	if err == nil {
		q.MustCover, err = in.public.LookupElements(names...)
	}
	if err != nil {
		return q, fmt.Errorf("--must-cover: %s", strings.TrimPrefix(err.Error(), minic.ErrInvalidOptions.Error()+": "))
	}
	if q.Times > 1 && in.hasTarget {
		return q, usagef("--times and --target both say what the elements need; give one")
	}
	in.asked, err = in.Ask(model.Question(q))
	if err != nil {
		return q, usageError{err}
	}
	if q.CoverWeight != nil && *q.CoverWeight > 0 && *q.CoverWeight <= 1 &&
		in.Weights.Scale.Float(in.TotalWeight()) > 2 {
		a.warn("--cover %v is a weight; for that share, give --cover %.10g%%", *q.CoverWeight, 100**q.CoverWeight)
	}
	if in.asked.Scale != in.Scale {
		a.warn("with the repeats, the costs were rounded to %d decimal places", in.asked.Scale)
	}
	in.Problem = in.asked.Problem
	return q, nil
}
