package simplex

import (
	"math"
	"slices"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/relax/lu"
)

// From prices of 0, the pivots spend most of their time far from the optimum. Balancing gets near it for much less.
// Take each column exp(−reduced cost / temperature) times. Moving one row's price then scales all its columns, and one
// such move gives the row just what it needs. Done row after row, as in Sinkhorn's scaling of a matrix, this converges
// to the optimum of the LP less temperature × entropy, which nears the LP's own as the temperature falls.
//
// The columns' upper bounds are left out, and so are the columns that are taken least.

const (
	// The temperatures, as shares of the mean cost.
	firstTemperature, lastTemperature, cooling = 0.2, 0.005, 0.6
	sweepsPerTemperature                       = 12
	// balancedPerRow is how many columns take part, for each row.
	balancedPerRow = 50
	// Overshooting each move speeds up the slow drift of prices along a chain of rows.
	overshoot = 1.5
	// longestMove, in temperatures, bounds the price of a row that the columns at hand cannot meet.
	longestMove = 2
)

type balancer struct {
	*Problem
	prices      []float64
	temperature float64
	taken       []float64 // by column
	isActive    []bool
	rows        lu.Sparse
}

// balance moves some prices towards the optimal ones.
func (p *Problem) balance(prices []float64, meter *work.Meter) {
	b := &balancer{Problem: p, prices: prices, taken: make([]float64, len(p.Cost)), isActive: make([]bool, len(p.Cost))}
	var mean float64
	for _, cost := range p.Cost {
		mean += cost / float64(len(p.Cost))
	}
	for share := firstTemperature; share > lastTemperature && !meter.Stopped(); share *= cooling {
		b.temperature = share * mean
		b.activate(meter)
		for range sweepsPerTemperature {
			for row := range int32(len(prices)) {
				meter.Spend(b.balance(row))
			}
		}
	}
}

// activate lists by rows the columns of least reduced cost.
func (b *balancer) activate(meter *work.Meter) {
	const samples, mostExponent, leastExponent = 512, 30, -20
	var sample []float64
	stride := 1 + len(b.Cost)/samples
	for col, cost := range b.Cost {
		b.taken[col] = (lu.Dot(b.Cols.At(int32(col)), b.prices) - cost) / b.temperature
		if col%stride == 0 {
			sample = append(sample, b.taken[col])
		}
	}
	slices.Sort(sample)
	limit := sample[max(len(sample)-1-(balancedPerRow*len(b.prices)+200)/stride, 0)]
	limit = min(max(limit, min(sample[len(sample)-1], 0)+leastExponent), 0)
	for col, exponent := range b.taken {
		b.isActive[col] = exponent >= limit
		if b.isActive[col] {
			b.taken[col] = math.Exp(min(exponent, mostExponent))
		}
	}
	b.Cols.Transpose(&b.rows, len(b.prices), b.isActive)
	meter.Spend(b.Cols.Entries() + 12*len(b.Cost) + 60*len(sample) + 6*b.rows.Entries())
}

// balance moves one row's price, and returns the steps that it took.
func (b *balancer) balance(row int32) int {
	entries, taken := b.rows.At(row), b.taken
	var given, squares, plain float64
	for _, entry := range entries {
		share := float64(entry.Value * taken[entry.Index])
		given, squares, plain = given+share, squares+float64(share*entry.Value), plain+taken[entry.Index]
	}
	move := b.moveOf(row, given, squares)
	b.prices[row] += float64(move * b.temperature)
	switch {
	case move == 0:
		return 30 + 2*len(entries)
	case given == plain: // all its amounts are 1
		factor := math.Exp(move)
		for _, entry := range entries {
			taken[entry.Index] *= factor
		}
		return 60 + 3*len(entries)
	}
	for _, entry := range entries {
		taken[entry.Index] *= math.Exp(move * entry.Value)
	}
	return 60 + 14*len(entries)
}

// moveOf returns by how many temperatures a price is to move, by Newton's step on the logarithm of what the row gets.
// The price of its need is never negative, and that of its most never positive.
func (b *balancer) moveOf(row int32, given, squares float64) float64 {
	towards := func(total float64) float64 {
		switch {
		case given == 0:
			return math.Copysign(longestMove, total)
		case total*given <= 0: // the row's amounts have one sign
			return -math.Copysign(longestMove, given)
		}
		return overshoot * math.Log(total/given) * given / squares
	}
	move := towards(b.Demand[row])
	if toZero := -b.prices[row] / b.temperature; b.Width[row] > 0 && move < toZero {
		move = min(toZero, towards(b.Demand[row]+b.Width[row]))
	}
	return min(max(move, -longestMove*4), longestMove)
}

// leansOnRepeats reports whether most rows need many columns at their upper bounds. Balancing knows nothing of those,
// and sifting would let them in a few at a time, whereas one long step of the dual simplex takes thousands.
func (p *Problem) leansOnRepeats() bool {
	const many = 8
	reach, columns := make([]float64, len(p.Demand)), make([]float64, len(p.Demand))
	for col, repeat := range p.Repeat {
		for _, entry := range p.Cols.At(int32(col)) {
			reach[entry.Index] += float64(entry.Value * float64(repeat))
			columns[entry.Index]++
		}
	}
	var needed float64
	for row, demand := range p.Demand {
		if demand > 0 {
			needed += demand * columns[row] / max(reach[row], demand)
		}
	}
	return needed > many*float64(len(p.Demand))
}
