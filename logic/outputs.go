package logic

import (
	"context"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// solveEachOutput gives each output a sum of its own, and an even share of the time that is left.
func solveEachOutput(ctx context.Context, f *Function, options Options) (Result, error) {
	if err := checkArguments(f, options.Threads); err != nil {
		return Result{}, err
	}
	whole := Result{Status: minic.Optimal, LiteralsProved: true}
	var terms cube.Cover
	if report := options.Progress; report != nil {
		options.Progress = func(p minic.Progress) {
			p.Cost += float64(len(terms))
			p.LowerBound += float64(whole.LowerBound)
			report(p)
		}
	}
	for output := range f.space.Outputs {
		share, cancel := shareOfTime(ctx, f.space.Outputs-output)
		result, err := solve(share, f.only(output), options, defaultLimits)
		cancel()
		if err != nil {
			return Result{}, err
		}
		terms = append(terms, result.terms...)
		whole.LowerBound += result.LowerBound
		whole.LiteralsProved = whole.LiteralsProved && result.LiteralsProved
		if result.Status != minic.Optimal {
			whole.Status = minic.Feasible
		}
	}
	whole.Sum = newSum(f, terms)
	return whole, nil
}

func shareOfTime(ctx context.Context, shares int) (context.Context, context.CancelFunc) {
	if deadline, isLimited := ctx.Deadline(); isLimited {
		return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(shares))
	}
	return context.WithCancel(ctx)
}

// only returns the function with every other output 0.
func (f *Function) only(output int) *Function {
	bit := f.space.OutputBit(output)
	restrict := func(cover cube.Cover) (restricted cube.Cover) {
		for _, c := range cover {
			if c.Has(bit) {
				c = c.Clone()
				f.space.Assign(c, bit)
				restricted = append(restricted, c)
			}
		}
		return restricted
	}
	alone := *f
	alone.on, alone.dontCare, alone.off = restrict(f.on), restrict(f.dontCare), restrict(f.off)
	if f.listsOff && f.space.Outputs > 1 {
		others := f.space.Full.Clone()
		others.Clear(bit)
		alone.off = append(alone.off, others)
	}
	return &alone
}
