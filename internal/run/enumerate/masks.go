package enumerate

import (
	"math/bits"
	"slices"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/kernel"
	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
)

// maskSearch lists irredundant covers by the principle of Murakami and Uno's MMCS. A cover is irredundant when each of
// its columns has a row of its own, and a column that has lost its last one never gets one back. So the search extends
// only choices in which all have one.
//
// It works by rows, each a mask of its columns. What all the own rows of a taken column share would leave it none, so
// one AND rules out every such column at once. What all open rows share completes a cover, so the last level is a count
// of bits. A taken column with an own row that no free column has is safe for good, and is forgotten.
type maskSearch struct {
	*harvest
	pace    *descent.Pace
	kernel  kernel.Masks
	levels  []*maskLevel
	cover   []int32
	isQuick bool    // covers of one size all count the same
	place   []int32 // by bit, while masks are packed
	paused  []pausedLevel
}

// pausedLevel is a level that still stands as it was left. Its subproblem is known by the storage of its list.
type pausedLevel struct {
	depth int
	drop  *int32
}

// maskLevel is a node. All its masks have as many words as free has.
type maskLevel struct {
	cols []int32 // of each bit
	free bitset.Set
	open []uint64 // the rows that are not covered
	own  []uint64 // the own rows of each taken column that is not safe
	ends []int    // of those lists

	all, branch, scratch bitset.Set // what all open rows have, and the columns to try
	packed               []int32    // storage for cols
}

// fitsMasks reports whether each level of the search can have a copy of the rows.
func fitsMasks(m *matrix.Matrix) bool {
	const mostWords, levelsPerSparsity = 1 << 23, 20
	area := matrix.Area(m.NumRows(), m.NumCols())
	depth := min(int64(m.NumCols()), int64(m.NumRows()), levelsPerSparsity*area/int64(m.Entries()+1)+1)
	words := matrix.Area(m.NumRows(), wordsFor(m.NumCols()))
	return words <= int64(m.Entries())/2 || words <= mostWords/max(depth, 1)
}

func wordsFor(bits int) int { return max((bits+63)/64, 1) }

func rowMasks(m *matrix.Matrix) []uint64 {
	words := wordsFor(m.NumCols())
	masks := make([]uint64, m.NumRows()*words)
	for row := range m.NumRows() {
		mask := bitset.Set(masks[row*words:])
		for _, col := range m.Rows.At(int32(row)) {
			mask.Add(col)
		}
	}
	return masks
}

// searchByMasks gives random paths levels of their own, so that the paused ones stand.
func searchByMasks(h *harvest, root []uint64) descent.Search {
	own, sampler := newMaskSearch(h, root), newMaskSearch(h, root)
	return func(open engine.Subproblem, pace *descent.Pace) {
		if pace.IsSample() {
			sampler.search(open, pace)
		} else {
			own.search(open, pace)
		}
	}
}

func newMaskSearch(h *harvest, root []uint64) *maskSearch {
	top := &maskLevel{cols: matrix.Identity(h.NumCols()), open: root}
	top.resize(wordsFor(h.NumCols()))
	return &maskSearch{
		harvest: h, kernel: kernel.AvailableMasks()[0], levels: []*maskLevel{top},
		isQuick: h.visit == nil && h.ways == nil && h.IsUnicost(), place: make([]int32, h.NumCols()),
	}
}

func (l *maskLevel) resize(words int) {
	if len(l.free) != words {
		l.free, l.all = matrix.Resize(l.free, words), matrix.Resize(l.all, words)
		l.scratch, l.branch = matrix.Resize(l.scratch, words), matrix.Resize(l.branch, words)
	}
}

func (s *maskSearch) level(depth int) *maskLevel {
	if depth == len(s.levels) {
		s.levels = append(s.levels, new(maskLevel))
	}
	return s.levels[depth]
}

func (s *maskSearch) search(open engine.Subproblem, pace *descent.Pace) {
	s.pace, s.cover = pace, s.cover[:0]
	at := slices.IndexFunc(s.paused, func(l pausedLevel) bool { return len(open.Drop) > 0 && l.drop == &open.Drop[0] })
	if at >= 0 {
		depth := s.paused[at].depth
		s.paused = slices.DeleteFunc(s.paused, func(l pausedLevel) bool { return l.depth >= depth })
		s.cover = append(s.cover, open.Take...)
		s.explore(depth)
		return
	}
	s.paused = s.paused[:0]
	top := s.levels[0]
	clear(top.free)
	for _, col := range top.cols {
		top.free.Add(col)
	}
	for _, col := range open.Drop {
		top.free.Remove(col)
	}
	s.summarise(top)
	for depth, col := range open.Take {
		if !s.levels[depth].free.Has(col) {
			return
		}
		s.take(s.levels[depth], s.level(depth+1), col)
	}
	switch depth := len(open.Take); {
	case len(s.levels[depth].open) > 0 && depth < s.most:
		s.explore(depth)
	case len(s.levels[depth].open) == 0 && depth <= s.most && !pace.IsSample():
		s.add(s.cover)
	}
}

// take makes a level the child of another, with the column of a bit.
func (s *maskSearch) take(parent, l *maskLevel, bit int32) {
	words := len(parent.free)
	parent.free.Remove(bit)
	s.cover = append(s.cover, parent.cols[bit])
	l.resize(words)
	l.cols, l.ends = parent.cols, l.ends[:0]
	l.open = matrix.Resize(l.open, len(parent.open)+kernel.MaskSlack)
	l.own = matrix.Resize(l.own, len(parent.open)+len(parent.own)+kernel.MaskSlack)
	s.pace.Visit(40 + (len(parent.open)+len(parent.own))/2)
	if words == 1 {
		s.siftWords(parent, l, 1<<bit)
	} else {
		s.siftMasks(parent, l, bit)
	}
}

// siftWords is siftMasks for masks of one word.
func (s *maskSearch) siftWords(parent, l *maskLevel, taken uint64) {
	kept, all, some, _ := s.kernel.Sift(l.open, parent.open, taken, 0, 0)
	l.open, l.all[0] = l.open[:kept], all
	free := parent.free[0] & some
	used, from := 0, 0
	sift := func(rows []uint64, wanted uint64) {
		kept, shared, _, isSafe := s.kernel.Sift(l.own[used:], rows, taken, wanted, free)
		if !isSafe {
			free &^= shared
			used += kept
			l.ends = append(l.ends, used)
		}
	}
	sift(parent.open, taken)
	for _, to := range parent.ends {
		sift(parent.own[from:to], 0)
		from = to
	}
	l.own, l.free[0] = l.own[:used], free
}

// siftMasks sorts the parent's rows by whether they have the taken bit, and works out what is free.
func (s *maskSearch) siftMasks(parent, l *maskLevel, bit int32) {
	words := len(l.free)
	l.open = appendWhere(l.open[:0], parent.open, words, bit, false)
	copy(l.free, parent.free)
	s.summarise(l)
	l.own = appendWhere(l.own[:0], parent.open, words, bit, true)
	l.closeOwn()
	from := 0
	for _, to := range parent.ends {
		l.own = appendWhere(l.own, parent.own[from:to], words, bit, false)
		l.closeOwn()
		from = to
	}
}

func appendWhere(kept, rows []uint64, words int, bit int32, has bool) []uint64 {
	for at := 0; at < len(rows); at += words {
		if bitset.Set(rows[at:]).Has(bit) == has {
			kept = append(kept, rows[at:at+words]...)
		}
	}
	return kept
}

// summarise finds what all open rows have, and keeps free only what some has.
func (s *maskSearch) summarise(l *maskLevel) {
	words := len(l.free)
	for word := range words {
		all, some := ^uint64(0), uint64(0)
		for at := word; at < len(l.open); at += words {
			all, some = all&l.open[at], some|l.open[at]
		}
		l.all[word] = all
		l.free[word] &= some
	}
}

// closeOwn ends a list of own rows, and rules out the columns that all of them have.
func (l *maskLevel) closeOwn() {
	from, shared := 0, l.scratch
	if len(l.ends) > 0 {
		from = l.ends[len(l.ends)-1]
	}
	copy(shared, l.free)
	for at := from; at < len(l.own); at += len(shared) {
		row := bitset.Set(l.own[at : at+len(shared)])
		if row.FirstShared(l.free) < 0 {
			l.own = l.own[:from]
			return
		}
		shared.Keep(row)
	}
	l.free.Toggle(shared)
	l.ends = append(l.ends, len(l.own))
}

// explore finds the covers that extend the choice of a level with open rows.
func (s *maskSearch) explore(depth int) {
	l := s.levels[depth]
	s.complete(l)
	room := s.most - len(s.cover)
	if room < 2 {
		return
	}
	branches := s.pickRow(l)
	if branches == 0 || room < len(l.open)/len(l.free) && l.needsMoreThan(room) {
		return
	}
	if s.isWorthPacking(l, branches) {
		s.pack(l, s.level(depth+1))
		depth++
		l = s.levels[depth]
		s.pickRow(l)
	}
	child, skips := s.level(depth+1), s.pace.Skips(branches)
	for word, rest := range l.branch {
		for ; rest != 0; rest &= rest - 1 {
			bit := int32(64*word + bits.TrailingZeros64(rest))
			branches--
			if skips > 0 {
				skips--
				l.free.Remove(bit)
				continue
			}
			s.take(l, child, bit)
			s.explore(depth + 1)
			s.cover = s.cover[:len(s.cover)-1]
			if branches > 0 && s.pace.Pauses() {
				s.pace.Leave(func() engine.Subproblem { return s.rest(depth) })
				return
			}
		}
	}
}

// complete hands over the covers that need one more column. No longer cover has that column, since it would leave
// the later ones no row of their own.
func (s *maskSearch) complete(l *maskLevel) {
	for word, all := range l.all {
		last := all & l.free[word]
		l.free[word] &^= last
		switch count := bits.OnesCount64(last); {
		case count == 0:
		case s.pace.IsSample() && s.isQuick:
		case s.pace.IsSample():
			s.pace.Spend(count * s.workToKeep(len(s.cover)+1))
		case s.isQuick:
			s.tally.add(Tally{number{small: uint64(count)}, s.Cost[0] * int64(len(s.cover)+1)})
		default:
			s.pace.Spend(count * s.workToKeep(len(s.cover)+1))
			for ; last != 0; last &= last - 1 {
				s.cover = append(s.cover, l.cols[64*word+bits.TrailingZeros64(last)])
				s.add(s.cover)
				s.cover = s.cover[:len(s.cover)-1]
			}
		}
	}
}

// pickRow makes the branch the free columns of the open row that has fewest, and returns how many they are.
func (s *maskSearch) pickRow(l *maskLevel) int {
	words := len(l.free)
	if words == 1 {
		l.branch[0] = s.kernel.Shortest(l.open, l.free[0])
		return bits.OnesCount64(l.branch[0])
	}
	fewest := 64*words + 1
	for at := 0; at < len(l.open) && fewest > 1; at += words {
		if row := bitset.Set(l.open[at : at+words]); row.CountShared(l.free) < fewest {
			fewest = row.CountShared(l.free)
			copy(l.branch, row)
		}
	}
	l.branch.Keep(l.free)
	return fewest
}

// needsMoreThan looks for so many open rows, and one more, of which no two share a free column.
func (l *maskLevel) needsMoreThan(columns int) bool {
	used := l.scratch
	copy(used, l.branch)
	for at := 0; at < len(l.open) && columns > 0; at += len(used) {
		if row := bitset.Set(l.open[at : at+len(used)]); row.FirstShared(used) < 0 {
			used.Join(row)
			used.Keep(l.free)
			columns--
		}
	}
	return columns == 0
}

// isWorthPacking reports whether the free columns fit half the words, and enough search is left to pay for it.
func (s *maskSearch) isWorthPacking(l *maskLevel, branches int) bool {
	const fewestRows = 8
	words := len(l.free)
	return words > 1 && branches > 1 && len(l.open) >= fewestRows*words &&
		2*wordsFor(l.free.CountShared(l.free)) <= words+1
}

// pack makes a level the same node as another, with a bit for only the free columns.
func (s *maskSearch) pack(wide, l *maskLevel) {
	l.packed = l.packed[:0]
	for bit := range wide.free.All() {
		s.place[bit] = int32(len(l.packed))
		l.packed = append(l.packed, wide.cols[bit])
	}
	words := wordsFor(len(l.packed))
	l.resize(words)
	clear(l.all)
	l.cols, l.ends = l.packed, l.ends[:0]
	squeeze := func(into, rows []uint64) []uint64 {
		into = matrix.Resize(into, len(rows)/len(wide.free)*words)
		clear(into)
		for from, to := 0, 0; from < len(rows); from, to = from+len(wide.free), to+words {
			for bit := range wide.free.Shared(rows[from:]) {
				bitset.Set(into[to:]).Add(s.place[bit])
			}
		}
		return into
	}
	l.free, l.open, l.own = squeeze(l.free, wide.free), squeeze(l.open, wide.open), squeeze(l.own, wide.own)
	for _, end := range wide.ends {
		l.ends = append(l.ends, end/len(wide.free)*words)
	}
	s.pace.Spend(16 * (len(l.open) + len(l.own)))
}

// rest returns the subproblem of what a level has not tried.
func (s *maskSearch) rest(depth int) engine.Subproblem {
	l, isKept := s.levels[depth], make([]bool, s.NumCols())
	for bit := range l.free.All() {
		isKept[l.cols[bit]] = true
	}
	for _, col := range s.cover {
		isKept[col] = true
	}
	drop := slices.DeleteFunc(matrix.Identity(s.NumCols()), func(col int32) bool { return isKept[col] })
	s.paused = append(s.paused, pausedLevel{depth, &drop[0]}) // it has tried a column
	return engine.Subproblem{Take: slices.Clone(s.cover), Drop: drop}
}
