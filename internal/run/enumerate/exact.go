package enumerate

import (
	"math"
	"math/bits"
	"slices"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
)

// exactSearch lists exact covers by Knuth's Algorithm X: it branches on the row with the fewest columns to spare, and a
// row that is full rules out its other columns. Each row is a bitset of its columns, and the columns are numbered
// afresh as they die, so that most nodes work on a word or two and nothing has to be undone.
type exactSearch struct {
	*harvest
	pace     *descent.Pace
	room     []int32 // by row: how many more columns it takes
	levels   []*exactLevel
	root     *board
	order    []int32 // of the rows
	isNarrow bool    // it branches in that order, unless a row has no column to spare
	cover    []int32

	isAside bool // it counts a factor, which cannot be left half done
	counter
}

// board is a numbering of some columns.
type board struct {
	cols    []int32
	words   int
	holders []uint64 // for each row of the matrix, its columns; valid only for the rows that are live
}

func (b *board) of(row int32) bitset.Set { return b.holders[int(row)*b.words:][:b.words] }

// exactLevel is a node.
type exactLevel struct {
	*board
	own      board // storage
	alive    bitset.Set
	open     []int32 // the rows that need more columns
	optional []int32 // those that need none, and some that are full or have none alive
	tightest int32
	spare    int  // of its columns
	isPure   bool // all is known from which rows are live: none takes two columns, and no column was dropped
	key      []byte
}

// isExact reports whether each row takes just its need of columns, or is only a limit.
func isExact(m *matrix.Matrix) bool {
	const mostBits = 1 << 29
	if !m.IsRuled() || m.HasAmounts() || matrix.Area(m.NumRows(), m.NumCols()) > mostBits {
		return false
	}
	for row, need := range m.Rules.Need {
		if most := m.Rules.Most[row]; need > 0 && need != most || most < 0 || most > int64(m.NumCols()) {
			return false
		}
	}
	return !slices.ContainsFunc(m.Rules.Repeat, func(repeat int32) bool { return repeat != 1 })
}

// needsMet returns how many of a column's rows need it.
func needsMet(m *matrix.Matrix, col int32) (count int64) {
	for _, row := range m.Cols.At(col) {
		count += min(m.Rules.Need[row], 1)
	}
	return count
}

// haveOneCost reports whether all exact covers must cost the same, since each column costs the same for each need that
// it meets. So it is with most tilings.
func haveOneCost(m *matrix.Matrix) bool {
	var cost, size int64 // their ratio, in its lowest terms
	for col := range int32(m.NumCols()) {
		own := needsMet(m, col)
		if own == 0 {
			continue
		}
		divisor := matrix.CommonDivisor([]int64{m.Cost[col], own})
		if size > 0 && (m.Cost[col]/divisor != cost || own/divisor != size) {
			return false
		}
		cost, size = m.Cost[col]/divisor, own/divisor
	}
	return true
}

// rootBoard has all columns.
func rootBoard(m *matrix.Matrix) *board {
	b := &board{cols: matrix.Identity(m.NumCols()), words: wordsFor(m.NumCols())}
	b.holders = make([]uint64, m.NumRows()*b.words)
	for _, col := range b.cols {
		for _, row := range m.Cols.At(col) {
			b.of(row).Add(col)
		}
	}
	return b
}

func (s *exactSearch) level(depth int) *exactLevel {
	for depth >= len(s.levels) {
		s.levels = append(s.levels, new(exactLevel))
	}
	return s.levels[depth]
}

func (s *exactSearch) search(open engine.Subproblem, pace *descent.Pace) {
	s.pace = pace
	if !s.load(open) {
		return
	}
	found := s.explore(1)
	if s.visit == nil && !pace.IsSample() {
		s.tally.add(found.times(Tally{s.imagesOf(open), s.CostOf(open.Take)}))
	}
}

// load makes a subproblem the second level, and reports whether it may have a cover.
func (s *exactSearch) load(open engine.Subproblem) bool {
	top := s.level(0)
	top.board, top.isPure, top.open, top.optional = s.root, len(open.Drop) == 0, top.open[:0], top.optional[:0]
	top.alive, s.room, s.cover = matrix.Resize(top.alive, top.words), matrix.Resize(s.room, s.NumRows()), s.cover[:0]
	clear(top.alive)
	for _, row := range s.order {
		s.room[row] = int32(s.Rules.Most[row])
		top.isPure = top.isPure && s.room[row] <= 1
		if s.Rules.Need[row] == 0 {
			top.optional = append(top.optional, row)
			continue
		}
		top.open = append(top.open, row)
		top.alive.Join(top.of(row))
	}
	for _, row := range top.optional {
		if s.room[row] == 0 {
			without(top.alive, top.of(row))
		}
	}
	for _, col := range open.Drop {
		top.alive.Remove(col)
	}
	for _, col := range open.Take {
		if !top.alive.Has(col) {
			return false
		}
		s.take(top.board, top.alive, col)
	}
	s.pace.Spend(len(top.holders) + 10*s.NumRows())
	l := s.level(1)
	l.alive = append(l.alive[:0], top.alive...)
	return s.scan(top, l)
}

func without(alive, dead bitset.Set) {
	for word := range alive {
		alive[word] &^= dead[word]
	}
}

// take puts the column of a bit into the cover, and rules out what no longer fits.
func (s *exactSearch) take(b *board, alive bitset.Set, bit int32) {
	col := b.cols[bit]
	s.cover = append(s.cover, col)
	alive.Remove(bit)
	room, holders := s.room, b.holders
	for _, row := range s.Cols.At(col) {
		room[row]--
		switch {
		case room[row] > 0:
		case len(alive) == 1:
			alive[0] &^= holders[row]
		default:
			without(alive, b.of(row))
		}
	}
}

func (s *exactSearch) putBack() {
	for _, row := range s.Cols.At(s.cover[len(s.cover)-1]) {
		s.room[row]++
	}
	s.cover = s.cover[:len(s.cover)-1]
}

// scan completes a level whose columns are known, and reports whether each open row has enough of them.
func (s *exactSearch) scan(parent, l *exactLevel) bool {
	l.board, l.optional, l.isPure = parent.board, parent.optional, parent.isPure
	s.nodes++
	s.pace.Visit(30 + len(parent.open)*(1+l.words)/2)
	// The spare columns stand above the row, so that one minimum finds both.
	open, kept, least := matrix.Resize(l.open, len(parent.open)), 0, int64(math.MaxInt64)
	room, holders, first := s.room, l.holders, l.alive[0]
	for _, row := range parent.open {
		var count int
		if len(l.alive) == 1 {
			count = bits.OnesCount64(holders[row] & first)
		} else {
			count = l.alive.CountShared(l.of(row))
		}
		rank, isOpen := int64(count-int(room[row]))<<32|int64(row), 1
		if room[row] == 0 {
			rank, isOpen = math.MaxInt64, 0
		}
		if rank < 0 {
			return false
		}
		open[kept], kept, least = row, kept+isOpen, min(least, rank)
	}
	l.open, l.tightest, l.spare = open[:kept], int32(least), int(least>>32)
	if s.isNarrow && kept > 0 && l.spare > 0 {
		l.tightest, l.spare = open[0], l.alive.CountShared(l.of(open[0]))-int(room[open[0]])
	}
	return true
}

// explore returns the tally of the ways to complete a level's choice, as far as it gets before a pause.
func (s *exactSearch) explore(depth int) Tally {
	switch l := s.levels[depth]; {
	case len(l.open) == 0:
		if s.visit != nil && !s.pace.IsSample() {
			s.add(s.cover)
		}
		s.pace.Spend(s.workToKeep(len(s.cover)))
		return one(0)
	case l.spare == 0:
		return s.branch(depth)
	case s.visit == nil && !s.pace.IsSample():
		return s.count(depth)
	default:
		s.pack(l)
		return s.branch(depth)
	}
}

// pack numbers the live columns afresh, if that saves most of the words.
func (s *exactSearch) pack(l *exactLevel) {
	const saving = 3
	if l.words < saving {
		return
	}
	words := wordsFor(l.alive.CountShared(l.alive))
	if saving*words > l.words {
		return
	}
	b := &l.own
	b.cols, b.words, b.holders = b.cols[:0], words, matrix.Resize(b.holders, words*s.NumRows())
	clear(b.holders)
	for bit := range l.alive.All() {
		word, mask := len(b.cols)/64, uint64(1)<<(len(b.cols)%64)
		b.cols = append(b.cols, l.cols[bit])
		for _, row := range s.Cols.At(l.cols[bit]) {
			b.holders[int(row)*words+word] |= mask
		}
	}
	l.board, l.alive = b, l.alive[:words]
	for word := range l.alive {
		l.alive[word] = 1<<min(len(b.cols)-64*word, 64) - 1
	}
	s.pace.Spend(10*len(b.cols) + len(b.holders)/4)
}

// branch tries each column of the tightest row, and then goes on without it.
func (s *exactSearch) branch(depth int) (found Tally) {
	l, child := s.levels[depth], s.level(depth+1)
	holders, branches := l.of(l.tightest), l.spare+1
	skips := s.pace.Skips(branches)
	for word := 0; branches > 0; word++ {
		for rest := holders[word] & l.alive[word]; rest != 0 && branches > 0; rest &= rest - 1 {
			bit := int32(64*word + bits.TrailingZeros64(rest))
			l.alive.Remove(bit)
			branches--
			if skips > 0 {
				skips--
				continue
			}
			child.alive = append(child.alive[:0], l.alive...)
			s.take(l.board, child.alive, bit)
			if s.scan(l, child) {
				below := s.explore(depth + 1)
				below.Cost += s.Cost[l.cols[bit]]
				found.add(below)
			}
			s.putBack()
			if branches > 0 && s.pauses() {
				s.leave(l)
				return found
			}
		}
	}
	return found
}

func (s *exactSearch) pauses() bool {
	if s.isAside {
		return s.pace.IsStopped()
	}
	return s.pace.Pauses()
}

// leave notes the branches that a level has not tried. Where the row takes one column, each needs no more words than
// its own column, and so stays pure.
func (s *exactSearch) leave(l *exactLevel) {
	if s.isAside || s.pace.IsSample() {
		return
	}
	if l.isPure {
		for bit := range l.alive.Shared(l.of(l.tightest)) {
			take := append(slices.Clone(s.cover), l.cols[bit])
			s.pace.Leave(func() engine.Subproblem { return engine.Subproblem{Take: take} })
		}
		return
	}
	isKept := make([]bool, s.NumCols())
	for _, col := range slices.Concat(s.cover, s.setAside) {
		isKept[col] = true
	}
	for bit := range l.alive.All() {
		isKept[l.cols[bit]] = true
	}
	drop := slices.DeleteFunc(matrix.Identity(s.NumCols()), func(col int32) bool { return isKept[col] })
	s.pace.Leave(func() engine.Subproblem { return engine.Subproblem{Take: slices.Clone(s.cover), Drop: drop} })
}
