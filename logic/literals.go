package logic

import (
	"slices"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/logic/internal/cube"
)

// The search for fewer literals can be far harder than that for the terms, so it gets this much work, unless a proof is
// asked for.
const literalWork, literalWorkPerEntry = 3 * work.Millisecond, 100

// fewestLiterals returns no more terms of the table than the chosen, with as few literals as it finds.
// It reports whether no such choice has fewer.
func (r *run) fewestLiterals(t *table, chosen []int) (_ []int, proved bool, _ error) {
	literals := make([]int, len(t.terms))
	for term, c := range t.terms {
		literals[term] = r.space.Literals(c)
	}
	if isForced := t.swapForShorter(chosen, literals); isForced || r.ctx.Err() != nil {
		return chosen, isForced, nil
	}
	// A term costs more than all the literals that it could save.
	perTerm := 1
	for _, term := range chosen {
		perTerm += literals[term]
	}
	costs := make([]float64, len(literals))
	for term, count := range literals {
		costs[term] = float64(perTerm + count)
	}
	options := minic.Options{Threads: r.options.Threads, Seed: r.options.Seed, Start: chosen}
	if !r.options.ProveLiterals || len(chosen) > r.bound {
		options.WorkLimit = time.Duration(literalWork + work.For(t.entries(), literalWorkPerEntry))
	}
	result, err := t.solve(r.ctx, costs, options)
	return result.Sets, result.Status == minic.Optimal, err
}

// swapForShorter replaces each chosen term by the shortest that covers the rows which only it covers.
// It reports whether each is the only term of some row.
func (t *table) swapForShorter(chosen, literals []int) (isForced bool) {
	coverers := make([]int, len(t.points))
	count := func(term, change int) {
		for _, row := range t.rowsOf[term] {
			coverers[row] += change
		}
	}
	for _, term := range chosen {
		count(term, 1)
	}
	termsOf := transpose(t.rowsOf, len(t.points))
	isForced = true
	for i, term := range chosen {
		count(term, -1)
		var own cube.Cube
		var candidates []int
		for _, row := range t.rowsOf[term] {
			if coverers[row] > 0 {
				continue
			}
			if own == nil {
				own, candidates = t.points[row].Clone(), termsOf[row]
			}
			own.Join(t.points[row])
			if len(termsOf[row]) < len(candidates) {
				candidates = termsOf[row]
			}
		}
		for _, other := range candidates {
			if literals[other] < literals[chosen[i]] && t.terms[other].Contains(own) {
				chosen[i] = other
			}
		}
		isForced = isForced && len(candidates) == 1
		count(chosen[i], 1)
	}
	return isForced
}

// dropNeedless returns a cover in which no term feeds an output that can do without it.
// Long terms go first. If the meter runs out, some may stay.
func (o *oracle) dropNeedless(cover cube.Cover) cube.Cover {
	cover = cover.Clone()
	slices.SortStableFunc(cover, func(a, b cube.Cube) int { return o.Literals(b) - o.Literals(a) })
	others, part := o.NewIndex(cover, o.function.dontCare), o.Empty()
	for id, c := range cover {
		if o.Meter.Exhausted() {
			break
		}
		others.Disable(id)
		for output := range o.OutputPart(c).Ones() {
			o.Assign(part.Load(c), o.OutputBit(output))
			if o.isCovered(part, others) {
				c.Clear(o.OutputBit(output))
			}
		}
		others.Enable(id)
	}
	return slices.DeleteFunc(cover, o.IsVoid)
}

// isCovered reports whether an index, which has the don't-cares, holds all that must be covered in an implicant.
func (o *oracle) isCovered(c cube.Cube, others *cube.Index) bool {
	if !o.function.listsOff {
		return o.Covers(others, c)
	}
	return !slices.ContainsFunc(o.on.AppendMeeting(nil, c), func(id int32) bool {
		return !o.Covers(others, o.added.Load(c).Intersect(o.on.Cubes[id]))
	})
}
