package minic

import (
	"context"
	"math/big"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/reduce"
	"github.com/minic-solver/minic/internal/reduce/symmetry"
)

// Size is that of a problem, or of a part of it.
type Size struct {
	Sets     int `json:"sets"`
	Elements int `json:"elements"`
	Entries  int `json:"entries"` // the pairs of a set and an element that it holds
}

func sizeOf(m *matrix.Matrix) Size { return Size{m.NumCols(), m.NumRows(), m.Entries()} }

// Info describes a problem. What it says of reduction and symmetry holds for covering every element once or, if there
// are [Rules], under those. No symmetry is sought then.
type Info struct {
	Size
	LeastCost, MostCost float64
	Uncoverable         []int // the elements that no allowed set holds

	Taken      []int // the sets that are included, or that reduction puts in the cover
	Reduced    Size  // what reduction leaves to search
	Components int   // the independent parts of that
	Largest    Size  // of them

	Symmetries *big.Int // how many permutations of the free sets map covers to covers
	AllFound   bool     // if not, the search for them was cut short, and there may be more
	Orbits     [][]int  // the classes of sets that they map to one another, where those have more than one
}

// Describe returns what is known of a problem before any search. Of the options, only Include, Exclude and Unicost
// count.
func Describe(ctx context.Context, problem *Problem, options Options) (Info, error) {
	p, err := options.ask(problem)
	if err != nil {
		return Info{}, err
	}
	meter, release := work.Until(ctx)
	defer release()
	instance := p.Instance(options.Include, options.Exclude)
	if p.IsRuled() {
		p.Goal = model.CoverAll
		instance = p.Pose(options.Include, options.Exclude)
	}
	reduction := reduce.Presolve(instance.Matrix, reduce.OneCheapest, nil, meter)
	if reduction == nil {
		return Info{}, ctx.Err()
	}
	info := Info{
		Size: Size{p.Sets.Len(), p.Elements.Len(), p.Holders.Entries()}, LeastCost: 1, MostCost: 1,
		Uncoverable: instance.Uncoverable, Taken: instance.Cover(reduction.Taken), Reduced: sizeOf(reduction.Matrix),
	}
	if len(p.Units) > 0 {
		info.LeastCost, info.MostCost = p.Scale.Float(slices.Min(p.Units)), p.Scale.Float(slices.Max(p.Units))
	}
	components := reduce.Split(reduction.Matrix, nil)
	for part := range components.Len() {
		info.Components++
		if components.Entries(part) > info.Largest.Entries {
			info.Largest = Size{len(components.Cols.At(part)), len(components.Rows.At(part)), components.Entries(part)}
		}
	}
	info.findSymmetry(instance, meter)
	return info, ctx.Err()
}

func (info *Info) findSymmetry(instance *model.Instance, meter *work.Meter) {
	const effort = 3000 * work.Millisecond
	m := instance.Matrix
	firstRefinement := work.For(m.NumRows()+m.NumCols(), 500) + work.For(m.Entries(), 20)
	if m.IsRuled() || firstRefinement > effort {
		info.Symmetries = big.NewInt(1)
		return
	}
	quotient := symmetry.FindQuotient(instance.Matrix, meter.Fork(effort))
	info.Symmetries, info.AllFound = quotient.WholeOrder(), quotient.Complete
	for _, orbit := range quotient.WholeOrbits() {
		if len(orbit) > 1 {
			info.Orbits = append(info.Orbits, instance.SetsOf(orbit))
		}
	}
}
