package lp

import (
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/relax/bound"
)

const (
	// Costs are changed at random, against stalling, by so little that the bound loses at most this.
	perturbationLoss = 0.02
	// tieBreakShare scales the ratio test's tolerance to the perturbation. More gives larger pivots, and more drift.
	tieBreakShare = 1.0 / 32
)

// numbers turns a matrix's amounts into those of its LP. The matrices that are cut from it get the same.
type numbers struct {
	cutoff       float64
	perturbation float64   // the most that a cost is lowered, as a share of it
	tolerance    float64   // added to reduced costs in the ratio test, to favour large pivots
	token        float64   // the most that a column of a ruled matrix costs in place of 0
	unit         []float64 // by limit: the use that counts as 1 in its row
	surcharge    []float64 // by limit: the most that a unit of use adds to a cost
}

func numbersFor(m *matrix.Matrix, cutoff int64) numbers {
	n := numbers{cutoff: float64(max(cutoff, 1))}
	n.perturbation = perturbationLoss / n.cutoff
	n.tolerance = n.perturbation * float64(max(slices.Min(m.Cost), 1)) * tieBreakShare
	for _, limit := range m.Limits {
		most := float64(max(limit.Most, 1))
		n.unit = append(n.unit, min(meanOfPositive(limit.Use), most))
		n.surcharge = append(n.surcharge, perturbationLoss/most)
		n.tolerance = n.perturbation * min(meanOfPositive(m.Cost), n.cutoff) * tieBreakShare
	}
	return n
}

func meanOfPositive(amounts []int64) float64 {
	var sum, count int64
	for _, amount := range amounts {
		sum, count = sum+amount, count+min(amount, 1)
	}
	return float64(max(sum, 1)) / float64(max(count, 1))
}

// cost returns a column's, perturbed. One that is only limited costs a little, or it would tie with all such.
func (n *numbers) cost(m *matrix.Matrix, col int32) float64 {
	if m.Cost[col] == 0 && n.token > 0 {
		return n.token * scatter(col)
	}
	cost := float64(float64(m.Cost[col]) * (1 - float64(n.perturbation*scatter(col))))
	for i, surcharge := range n.surcharge {
		cost += float64(surcharge * float64(m.Limits[i].Use[col]) * scatter(col))
	}
	return cost
}

// entry returns the coefficient, or the right-hand side, for some use of a limit. Its row is negated, to read ≥.
func (n *numbers) entry(limit int, use int64) float64 { return -float64(use) / n.unit[limit] }

// multiplier returns that for a price in the LP, on a row or on the limit ^row.
func (n *numbers) multiplier(row int32, price float64) bound.Multiplier {
	if row < 0 {
		price /= n.unit[^row]
	}
	return bound.Multiplier{Row: row, Value: price}
}

// gainToClose returns what an objective must gain to be well past the cutoff.
func (n *numbers) gainToClose(objective float64) float64 { return max(n.cutoff-objective, 0) + 1 }

// scatter maps an index to a number in [0, 1) that looks random.
func scatter(index int32) float64 {
	hash := uint32(index+1) * 0x9e3779b1
	hash = (hash ^ hash>>15) * 0x85ebca6b
	return float64(hash^hash>>13) / (1 << 32)
}
