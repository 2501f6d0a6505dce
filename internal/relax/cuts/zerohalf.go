package cuts

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
)

// Add up some rows, halve the sum, and round each coefficient and the demand up: every cover satisfies the result. The
// LP's solution violates it if the demand was odd, the rows are nearly tight, and nearly all its columns lie in an even
// number of them. Such rows are found by Gaussian elimination modulo 2, as Koster, Zymolka and Kutschka do, but here in
// one patch of neighbouring rows after another. That keeps the cuts short, and the work in proportion to the matrix.

const (
	// leastViolation is by how much the LP's solution must miss a cut, of the most possible, ½.
	leastViolation = 0.02
	mostSlack      = 0.5 // of a row that is used
	// longestSum limits a sum's entries, for each column. Cuts of cuts could otherwise grow without end, and past 32
	// bits.
	longestSum = 8
	// negligible is the distance from a bound below which a value counts as on it.
	negligible = 1e-5
	// Patches have from 16 to 256 rows. Small ones are cheap, and large ones find what the small have left.
	smallestPatch, patchDoublings = 16, 4
)

// candidate is a cut, and how far it lies from the solution.
type candidate struct {
	matrix.Cut
	efficacy float64
	reason   *proof.Sum // nil without a proof, and once it is logged
}

// separator finds the cuts that one solution violates.
type separator struct {
	*matrix.Matrix
	value      []float64
	slack      []float64
	fractional matrix.Lists // of each usable row, the columns that are off their bounds
	holders    matrix.Lists // of each such column, the usable rows
	isOdd      []bool       // by row: its demand, less its columns that count as taken
	meter      *work.Meter
	view       *proof.View // or nil

	// The patch.
	terms   []term
	rows    []int32
	placeOf []int32 // among the terms, of each column, and after those of each row
	times   []int32 // scratch, by column
	words   []uint64
}

// term is a column or a row's slack. Each that a sum has an odd number of times takes its loss from twice the
// violation.
type term struct {
	index int32
	loss  float64
}

func newSeparator(m *matrix.Matrix, value []float64, meter *work.Meter) *separator {
	s := &separator{
		Matrix: m, value: value, meter: meter, slack: make([]float64, m.NumRows()), isOdd: make([]bool, m.NumRows()),
		times:   make([]int32, m.NumCols()),
		placeOf: matrix.Invert(nil, nil, m.NumCols()+m.NumRows()), fractional: matrix.MakeLists(m.NumRows(), 0),
	}
	var cols []int32
	for row := range int32(m.NumRows()) {
		demand, surplus := m.NeedOf(row), -float64(m.NeedOf(row))
		cols = cols[:0]
		for _, col := range m.Rows.At(row) {
			surplus += value[col]
			if s.roundsDown(col) {
				demand--
			}
			if s.loss(col) > negligible {
				cols = append(cols, col)
			}
		}
		s.slack[row], s.isOdd[row] = surplus, demand&1 == 1
		if surplus < negligible {
			s.slack[row] = 0
		} else if surplus > mostSlack {
			cols = cols[:0]
		}
		s.fractional.Add(cols...)
	}
	s.holders = matrix.FromRows(s.fractional, m.Cost).Cols
	meter.Spend(5*m.Entries() + 20*m.NumRows())
	return s
}

// roundsDown reports whether an odd coefficient had better be made even by adding that the column is taken at most
// once.
func (s *separator) roundsDown(col int32) bool { return s.value[col] > 0.5 }

func (s *separator) loss(col int32) float64 { return min(s.value[col], 1-s.value[col]) }

// separate returns cuts from patches that between them have every usable row.
func (s *separator) separate(random *rand.Rand) (found []candidate) {
	isCentral := make([]bool, s.NumRows())
	for _, seed := range random.Perm(s.NumRows()) {
		if isCentral[seed] || s.fractional.Size(int32(seed)) == 0 || s.meter.Stopped() {
			continue
		}
		size := (smallestPatch + random.IntN(smallestPatch)) << random.IntN(patchDoublings)
		s.gather(int32(seed), size)
		central := s.rows
		if len(central) == size {
			central = central[:size/2]
		}
		for _, row := range central {
			isCentral[row] = true
		}
		found = s.eliminate(found)
		for _, t := range s.terms {
			s.placeOf[t.index] = matrix.Gone
		}
	}
	return found
}

// gather makes a patch of the rows that are nearest to one, and numbers its terms from the greatest loss down.
func (s *separator) gather(seed int32, size int) {
	cols := int32(s.NumCols())
	s.rows, s.terms, s.placeOf[cols+seed] = append(s.rows[:0], seed), s.terms[:0], 0
	for next := 0; next < len(s.rows); next++ {
		s.terms = append(s.terms, term{cols + s.rows[next], s.slack[s.rows[next]]})
		for _, col := range s.fractional.At(s.rows[next]) {
			if s.placeOf[col] != matrix.Gone {
				continue
			}
			s.placeOf[col], s.terms = 0, append(s.terms, term{col, s.loss(col)})
			for _, row := range s.holders.At(col) {
				if len(s.rows) < size && s.placeOf[cols+row] == matrix.Gone {
					s.placeOf[cols+row], s.rows = 0, append(s.rows, row)
				}
			}
		}
	}
	slices.SortStableFunc(s.terms, func(a, b term) int { return cmp.Compare(b.loss, a.loss) })
	for place, t := range s.terms {
		s.placeOf[t.index] = int32(place)
	}
	s.meter.Spend(150 * len(s.terms))
}

// sum is some rows of the patch, added up modulo 2.
type sum struct {
	odd     bitset.Set // of terms. The slacks among them name its rows
	isOdd   bool       // the demand
	isPivot bool
	length  int // no less than that of its rows, unless that is huge
}

// eliminate makes the terms even one by one, each in all sums but one, and appends the best cuts that it passes.
func (s *separator) eliminate(found []candidate) []candidate {
	width, sums := (len(s.terms)+63)/64, make([]sum, len(s.rows))
	s.words = matrix.Resize(s.words, width*len(sums))
	clear(s.words)
	for i, row := range s.rows {
		sums[i] = sum{odd: s.words[i*width : (i+1)*width], isOdd: s.isOdd[row], length: int(s.Rows.Size(row))}
		sums[i].odd.Add(s.placeOf[int32(s.NumCols())+row])
		for _, col := range s.fractional.At(row) {
			sums[i].odd.Flip(s.placeOf[col])
		}
	}
	var best []promising
	var holders []*sum
	for place := int32(0); int(place) < len(s.terms) && s.terms[place].loss > 0; place++ {
		var pivot *sum
		holders = holders[:0]
		for i := range sums {
			if one := &sums[i]; one.odd.Has(place) {
				holders = append(holders, one)
				if !one.isPivot && (pivot == nil || one.length < pivot.length) {
					pivot = one
				}
			}
		}
		s.meter.Spend(2 * len(sums))
		if pivot == nil {
			continue
		}
		pivot.isPivot = true
		for _, one := range holders {
			if one != pivot {
				one.odd.Toggle(pivot.odd)
				one.length = min(one.length+pivot.length, 1<<28)
				one.isOdd = one.isOdd != pivot.isOdd
				if one.isOdd {
					best = s.consider(best, one.odd)
				}
			}
		}
		s.meter.Spend(len(holders) * (25 + 3*width))
	}
	for _, one := range best {
		if c := s.halve(one.odd); c.efficacy > 0 {
			found = append(found, c)
		}
	}
	return found
}

// promising is the terms of a sum with an odd demand, and a guess at its cut's efficacy.
type promising struct {
	odd      bitset.Set
	efficacy float64
}

// consider adds a sum to the few best, if it is one of them.
func (s *separator) consider(best []promising, odd bitset.Set) []promising {
	left, length, steps := 1.0, 0, 0
	for k, word := range odd {
		for ; word != 0; word &= word - 1 {
			t := &s.terms[k<<6+bits.TrailingZeros64(word)]
			if row := t.index - int32(s.NumCols()); row >= 0 {
				length += int(s.Rows.Size(row))
			}
			left -= t.loss
			if left < 2*leastViolation || length > longestSum*s.NumCols() {
				s.meter.Spend(4 * steps)
				return best
			}
			steps++
		}
	}
	s.meter.Spend(4 * steps)
	efficacy, most := left/math.Sqrt(float64(length)), 3+len(s.rows)/8
	at := slices.IndexFunc(best, func(other promising) bool { return other.efficacy <= efficacy })
	if at < 0 {
		at = len(best)
	}
	if at == most || at < len(best) && slices.Equal(best[at].odd, odd) {
		return best
	}
	best = slices.Insert(best, at, promising{slices.Clone(odd), efficacy})
	return best[:min(len(best), most)]
}

// halve returns half the sum of the rows whose slacks are among some terms, rounded.
func (s *separator) halve(odd bitset.Set) candidate {
	var cols []int32
	var demand int32
	var reason *proof.Sum
	if s.view != nil {
		reason = new(proof.Sum)
	}
	for place := range odd.All() {
		if row := s.terms[place].index - int32(s.NumCols()); row >= 0 {
			demand += s.NeedOf(row)
			if reason != nil {
				reason.Add(s.view.Need(row), 1)
			}
			for _, col := range s.Rows.At(row) {
				s.times[col]++
				if s.times[col] == 1 {
					cols = append(cols, col)
				}
			}
			s.meter.Spend(3 * int(s.Rows.Size(row)))
		}
	}
	slices.Sort(cols)
	for _, col := range cols {
		if s.times[col]&1 == 1 && s.roundsDown(col) {
			s.times[col]--
			demand--
			if reason != nil {
				reason.AddLit(s.view.Lit(col, false))
			}
		}
	}
	cut := matrix.Cut{Need: (demand + 1) / 2}
	for _, col := range cols {
		for range min((s.times[col]+1)/2, cut.Need) { // a column can do no more than meet the demand
			cut.Cols = append(cut.Cols, col)
		}
		s.times[col] = 0
	}
	s.meter.Spend(60 * len(cols))
	return candidate{cut, efficacyOf(cut, s.value), reason}
}

// efficacyOf returns how far a solution lies outside a cut, or 0 if it hardly does.
func efficacyOf(cut matrix.Cut, value []float64) float64 {
	violation, squares, times := float64(cut.Need), 0, 0
	for i, col := range cut.Cols {
		times++
		if i > 0 && cut.Cols[i-1] != col {
			times = 1
		}
		violation, squares = violation-value[col], squares+2*times-1
	}
	if violation < leastViolation {
		return 0
	}
	return violation / math.Sqrt(float64(max(squares, 1)))
}
