package enumerate

import (
	"math/big"
	"math/bits"
)

// number is a count of any size, which allocates nothing while it fits a word. The zero value is 0.
type number struct {
	small uint64
	large *big.Int // if not nil, it is the value, and is never changed
}

func (n number) isZero() bool { return n.small == 0 && n.large == nil }

func (n number) asBig() *big.Int {
	if n.large != nil {
		return new(big.Int).Set(n.large)
	}
	return new(big.Int).SetUint64(n.small)
}

func (n number) plus(other number) number {
	sum, carry := bits.Add64(n.small, other.small, 0)
	if carry == 0 && n.large == nil && other.large == nil {
		return number{small: sum}
	}
	large := n.asBig()
	return number{large: large.Add(large, other.asBig())}
}

func (n number) times(other number) number {
	high, low := bits.Mul64(n.small, other.small)
	if high == 0 && n.large == nil && other.large == nil || n.isZero() || other.isZero() {
		return number{small: low}
	}
	large := n.asBig()
	return number{large: large.Mul(large, other.asBig())}
}

// Tally is a count of covers. The zero value has none.
type Tally struct {
	count number
	Cost  int64 // of the cheapest, if there is one
}

// TallyOf returns the tally of so many covers.
func TallyOf(count *big.Int, cost int64) Tally {
	if count.IsUint64() {
		return Tally{number{small: count.Uint64()}, cost}
	}
	return Tally{number{large: new(big.Int).Set(count)}, cost}
}

func one(cost int64) Tally { return Tally{number{small: 1}, cost} }

// Count returns how many they are.
func (t Tally) Count() *big.Int { return t.count.asBig() }

// IsEmpty reports whether there is none.
func (t Tally) IsEmpty() bool { return t.count.isZero() }

func (t *Tally) add(other Tally) {
	if other.IsEmpty() {
		return
	}
	if t.IsEmpty() || other.Cost < t.Cost {
		t.Cost = other.Cost
	}
	t.count = t.count.plus(other.count)
}

// times returns the tally of the unions of one cover from each.
func (t Tally) times(other Tally) Tally {
	return Tally{t.count.times(other.count), t.Cost + other.Cost}
}

// productOf multiplies numbers of like length first. One after another, a million of them would take minutes.
func productOf(tallies []Tally) Tally {
	switch len(tallies) {
	case 0:
		return one(0)
	case 1:
		return tallies[0]
	}
	return productOf(tallies[:len(tallies)/2]).times(productOf(tallies[len(tallies)/2:]))
}
