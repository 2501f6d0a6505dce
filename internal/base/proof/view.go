package proof

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// View is a matrix as the proof knows it: a literal for each column, and a fact for each side of a row. It is safe for
// concurrent use. Without a proof, a view is nil.
type View struct {
	*scope
	matrix       *matrix.Matrix
	lits         []Lit
	needs, mosts []Fact // by row, and then by limit
}

// scope holds what the engines derive about one core. All of that is forgotten when the core shrinks.
type scope struct {
	log *Log
	*part
	// Cutoff says that a cover costs less than the bound which the run ends with, given the part's supposition.
	Cutoff    Fact
	condition Lit // that supposition, if the rows rest on it
	// rows are all the facts of a core that is far smaller than the model, whose own rows the checker is then spared.
	rows    line
	decided Fact // what was fixed to make the core, while its rows are derived

	isOver       bool // an engine that is being closed may still speak
	alive        map[Fact]bool
	cuts         map[string]Fact
	arguments    []*Node
	best, latest *Node // of those that Bound has made
}

func newScope(log *Log) *scope {
	return &scope{log: log, alive: map[Fact]bool{}, cuts: map[string]Fact{}}
}

func (s *scope) lock() (unlock func()) {
	s.log.mutex.Lock()
	return s.log.mutex.Unlock
}

func (s *scope) derive(step line) Fact {
	if s.isOver {
		return 0
	}
	fact := s.log.derive(step)
	s.alive[fact] = true
	return fact
}

func (s *scope) forget(facts ...Fact) {
	if !s.isOver {
		s.log.forget(facts...)
	}
	for _, fact := range facts {
		delete(s.alive, fact)
	}
}

func (s *scope) end() {
	s.forget(slices.Sorted(maps.Keys(s.alive))...)
	s.isOver, s.arguments = true, nil
}

// Lit returns the literal that takes a column, or drops it.
func (v *View) Lit(col int32, isTaken bool) Lit {
	if isTaken {
		return v.lits[col]
	}
	return v.lits[col].Not()
}

// Lits returns those that take some columns.
func (v *View) Lits(cols []int32) []Lit {
	lits := make([]Lit, len(cols))
	for i, col := range cols {
		lits[i] = v.lits[col]
	}
	return lits
}

// Need returns the fact that a row gets its need.
func (v *View) Need(row int32) Fact { return v.needs[row] }

// Most returns the fact that a row gets no more than its most.
func (v *View) Most(row int32) Fact { return v.mosts[row] }

// Limit returns the fact that a limit is kept.
func (v *View) Limit(index int32) Fact {
	return v.mosts[len(v.mosts)-len(v.matrix.Limits)+int(index)]
}

// Derive derives a sum.
func (v *View) Derive(sum *Sum) Fact {
	defer v.lock()()
	return v.derive(sum.step())
}

// Clause derives, by propagation from the rows and what follows from them, that one of some literals is true.
func (v *View) Clause(lits []Lit) Fact {
	step := line("rup").given(v.condition).atLeast(1, lits)
	defer v.lock()()
	return v.derive(step)
}

// ClauseOf derives a clause that is a weaker form of a sum.
func (v *View) ClauseOf(sum *Sum, lits []Lit) Fact {
	defer v.lock()()
	stronger := v.derive(sum.step())
	defer v.forget(stronger)
	return v.derive(line("ia").atLeast(1, lits).word(": -1"))
}

// Forget says that some facts are of no more use.
func (v *View) Forget(facts ...Fact) {
	defer v.lock()()
	v.forget(facts...)
}

// Count is a new variable that is true just if so many of some literals are.
type Count struct {
	Lit
	OnlyIf, If Fact
}

// Count defines one.
func (v *View) Count(count int, lits []Lit) Count {
	defer v.lock()()
	lit := v.log.newVariable()
	onlyIf := v.derive(line("red").given(lit).atLeast(count, lits).word(":").assign(lit.Not()))
	given := v.derive(line("red").lit(lit).word("<==").atLeast(count, lits).word(":").assign(lit))
	return Count{lit, onlyIf, given}
}

// Cut makes a row of a matrix with cuts known. Unless it has been before, derive must return its fact.
func (v *View) Cut(m *matrix.Matrix, row int32, derive func() Fact) {
	key := keyOf(m, row)
	if v.cutOf(key) == 0 {
		fact := derive()
		defer v.lock()()
		v.cuts[key] = fact
		if v.rows != nil {
			v.rows = v.rows.number(int64(fact))
		}
	}
}

func (v *View) cutOf(key string) Fact {
	defer v.lock()()
	return v.cuts[key]
}

// keyOf names a cut by what it says, since cuts come and go, and change their places.
func keyOf(m *matrix.Matrix, row int32) string {
	need, most := rangeOf(m, row)
	key := binary.AppendVarint(binary.AppendVarint(nil, need), most)
	cols, amounts := entriesOf(m, row)
	for k, col := range cols {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(col)), amounts[k])
	}
	return string(key)
}

// With returns the view of the matrix with some cuts, which are known.
func (v *View) With(m *matrix.Matrix) *View {
	if v == nil || m.NumRows() == v.matrix.NumRows() {
		return v
	}
	own, cuts := v.matrix.NumRows(), make([]Fact, m.NumRows()-v.matrix.NumRows())
	for i := range cuts {
		cuts[i] = v.cutOf(keyOf(m, int32(own+i)))
	}
	return &View{v.scope, m, v.lits, slices.Concat(v.needs[:own], cuts),
		slices.Concat(v.mosts[:own], cuts, v.mosts[own:])}
}

// rangeOf returns the need and the most of a row of any matrix, or of a limit, which is numbered after the rows.
func rangeOf(m *matrix.Matrix, row int32) (need, most int64) {
	switch {
	case int(row) >= m.NumRows():
		return 0, m.Limits[int(row)-m.NumRows()].Most
	case m.IsRuled():
		return m.Rules.Need[row], m.Rules.Most[row]
	}
	return int64(m.NeedOf(row)), matrix.NoMost
}

// entriesOf returns the columns of such a row, and what each gives it.
func entriesOf(m *matrix.Matrix, row int32) (cols []int32, amounts []int64) {
	switch {
	case int(row) >= m.NumRows():
		return positive(m.Limits[int(row)-m.NumRows()].Use)
	case m.IsRuled():
		return m.Row(row)
	}
	cols, amounts = make([]int32, 0, m.Rows.Size(row)), make([]int64, 0, m.Rows.Size(row))
	for col, times := range matrix.Runs(m.Rows.At(row)) {
		cols, amounts = append(cols, col), append(amounts, int64(times))
	}
	return cols, amounts
}

func positive(byCol []int64) (cols []int32, amounts []int64) {
	for col, amount := range byCol {
		if amount > 0 {
			cols, amounts = append(cols, int32(col)), append(amounts, amount)
		}
	}
	return cols, amounts
}
