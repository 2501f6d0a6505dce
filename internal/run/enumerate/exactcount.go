package enumerate

import (
	"encoding/binary"
	"slices"

	"github.com/minic-solver/minic/internal/base/bitset"
	"github.com/minic-solver/minic/internal/base/matrix"
)

// A count need not visit each exact cover. Many choices leave the same rest, whose count is kept in a memo (Nishino and
// others). A rest that falls apart has the product of its parts' counts. And columns that a symmetry maps to one
// another are in equally many covers. The first two cost time at each node, so each depth keeps them only while they
// pay.

// counter is what an exactSearch keeps for that.
type counter struct {
	memo      map[string]memory
	memoBytes int
	memoRoom  int
	nodes     int64
	accounts  []accounts // by the number of columns taken
	setAside  []int32    // the columns of the factors that have been counted
	images    []int      // by column, if it stands for an orbit
}

type memory struct {
	Tally
	nodes int64 // that it took
}

// accounts holds, for each method, the nodes that it has saved, less its tries.
type accounts struct{ memo, parts int64 }

// pays reports whether a method may have a try that is worth so many nodes, and charges it.
func (c *counter) pays(account *int64, price int64) bool {
	const credit, share = 2000, 500
	if *account+credit+c.nodes/share < 0 {
		return false
	}
	*account -= price
	return true
}

// count is explore for a level with a choice of columns.
func (s *exactSearch) count(depth int) Tally {
	const lookupPrice, entryBytes = 3, 100
	l, taken, before := s.levels[depth], len(s.cover), s.nodes
	for taken >= len(s.accounts) {
		s.accounts = append(s.accounts, accounts{})
	}
	usesMemo := s.isNarrow || s.pays(&s.accounts[taken].memo, lookupPrice)
	if usesMemo {
		s.writeKey(l)
		if known, isKnown := s.memo[string(l.key)]; isKnown {
			s.accounts[taken].memo += min(known.nodes, 1<<40-s.accounts[taken].memo)
			s.nodes = min(s.nodes+known.nodes, 1<<40)
			return known.Tally
		}
	}
	s.pack(l)
	found := s.countParts(depth)
	if usesMemo && !s.pace.IsStopped() && (s.isAside || !s.pace.IsPaused()) {
		s.memoBytes += entryBytes + len(l.key)
		if s.memoBytes > s.memoRoom {
			clear(s.memo)
			s.memoBytes = 0
		}
		s.memo[string(l.key)] = memory{found, s.nodes - before}
	}
	return found
}

// writeKey spells out a level's rest. In a pure one, a column is alive just if all its rows are live.
func (s *exactSearch) writeKey(l *exactLevel) {
	key := matrix.Resize(l.key, (s.NumRows()+7)/8)
	clear(key)
	s.eachLiveRow(l, func(row int32) {
		key[row/8] |= 1 << (row % 8)
		if !l.isPure {
			key = binary.AppendUvarint(key, uint64(s.room[row]))
		}
	})
	if !l.isPure {
		for bit := range l.alive.All() {
			key = binary.AppendUvarint(key, uint64(l.cols[bit]))
		}
	}
	l.key = key
	s.pace.Spend(100 + len(key))
}

func (s *exactSearch) eachLiveRow(l *exactLevel, visit func(row int32)) {
	for _, row := range l.open {
		visit(row)
	}
	for _, row := range l.optional {
		if l.alive.FirstShared(l.of(row)) >= 0 {
			visit(row)
		}
	}
}

// countParts splits off the part that has the tightest row, if there are others. The smaller side is counted whole. If
// the larger then pauses, what it leaves has the smaller side undecided, and so is multiplied by it again.
func (s *exactSearch) countParts(depth int) Tally {
	const price, gain = 8, 200
	l, account := s.levels[depth], &s.accounts[len(s.cover)].parts
	if !s.pays(account, price) {
		return s.branch(depth)
	}
	smaller := s.flood(l)
	larger := slices.Clone(l.alive)
	without(larger, smaller)
	if larger.CountShared(larger) == 0 {
		return s.branch(depth)
	}
	*account += gain
	if smaller.CountShared(smaller) > larger.CountShared(larger) {
		smaller, larger = larger, smaller
	}
	wasAside, before := s.isAside, len(s.setAside)
	s.isAside = true
	factor := s.countPart(depth, smaller)
	s.isAside = wasAside
	if s.pace.IsStopped() {
		s.pauses()
		s.leave(l)
		return Tally{}
	}
	if factor.IsEmpty() {
		return factor
	}
	for bit := range smaller.All() {
		s.setAside = append(s.setAside, l.cols[bit])
	}
	rest := s.countPart(depth, larger)
	s.setAside = s.setAside[:before]
	return factor.times(rest)
}

// flood returns the columns that rows link to the tightest.
func (s *exactSearch) flood(l *exactLevel) bitset.Set {
	reached := slices.Clone(l.of(l.tightest))
	reached.Keep(l.alive)
	for before, all := 0, l.alive.CountShared(l.alive); before < reached.CountShared(reached) && before < all; {
		before = reached.CountShared(reached)
		s.eachLiveRow(l, func(row int32) {
			if reached.FirstShared(l.of(row)) >= 0 {
				reached.Join(l.of(row))
				reached.Keep(l.alive)
			}
		})
		s.pace.Spend(4 * len(l.open) * l.words)
	}
	return reached
}

func (s *exactSearch) countPart(depth int, cols bitset.Set) Tally {
	whole, l := *s.levels[depth], s.level(depth+1)
	isOutside := func(row int32) bool { return cols.FirstShared(whole.of(row)) < 0 }
	whole.open, l.alive = slices.DeleteFunc(slices.Clone(whole.open), isOutside), append(l.alive[:0], cols...)
	s.scan(&whole, l) // the rows have the columns that they had
	return s.explore(depth + 1)
}
