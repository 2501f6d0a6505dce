// Package proof writes why no cover is cheaper, in steps that VeriPB checks (Gocht, McBride, McCreesh, Nordström and
// others). Each step derives a fact: a linear inequality in variables of 0 or 1. There are three kinds of step.
//
//   - A sum adds up multiples of facts, and may divide and round. Bounds and cuts are sums.
//   - A clause names literals that cannot all be false, where propagation shows that. Branches end in clauses.
//   - A swap shows that any cover can be changed, at no cost, into one that agrees with the fact. That is dominance.
//
// Each part of a problem is refuted under one supposition: that it has a cover below the bound which the run ends with.
// That bound is at most every cutoff on the way, so the supposition serves for them all. Its number is left blank, and
// filled in last. A run that is stopped has then only to close its open branches, whose bounds all reach that number.
package proof

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"sync"
)

// Fact is the number of a constraint of the model, or of one that has been derived. The first is 1.
type Fact int64

// File is where a log goes.
type File interface {
	io.Writer
	io.WriterAt
}

// Log is a proof that is being written. After its first error it writes nothing, and Close returns that.
type Log struct {
	// Whole is the model as it stands, to which all reductions go back.
	Whole *View

	model  *Model
	file   File
	blanks []blank
	bounds Sum // of the parts that have ended

	mutex     sync.Mutex // guards what follows, and all nodes and scopes
	out       *bufio.Writer
	written   int64
	last      Fact
	variables int32
}

// blank is a place in the file that is filled in last.
type blank struct {
	at     int64
	number int64
}

const blankText = "                    " // as wide as any int64

// New begins the proof about a model.
func New(file File, model *Model) *Log {
	m := model.Matrix
	l := &Log{model: model, file: file, out: bufio.NewWriterSize(file, 1<<18), variables: int32(m.NumCols()) + 1}
	l.Whole = &View{matrix: m, scope: newScope(l), needs: make([]Fact, m.NumRows()), mosts: make([]Fact, m.NumRows())}
	for col := range int32(m.NumCols()) {
		lit := Lit(2 * (col + 1))
		if model.isMiss(col) {
			lit = lit.Not()
		}
		l.Whole.lits = append(l.Whole.lits, lit)
	}
	for row := range int32(m.NumRows()) {
		hasNeed, hasMost := sides(m, row)
		if hasNeed {
			l.last++
			l.Whole.needs[row] = l.last
		}
		if hasMost {
			l.last++
			l.Whole.mosts[row] = l.last
		}
	}
	l.write(fmt.Appendf(nil, "pseudo-Boolean proof version 3.0\nf %d;\n", l.last))
	return l
}

func (l *Log) write(text []byte) {
	_, _ = l.out.Write(text) // it keeps its first error
	l.written += int64(len(text))
}

// derive writes a step, and returns its fact.
func (l *Log) derive(step line) Fact {
	l.write(append(step, ";\n"...))
	l.last++
	return l.last
}

func (l *Log) forget(facts ...Fact) {
	if len(facts) == 0 {
		return
	}
	l.write(append(line("deld").facts(facts), ";\n"...))
}

func (l *Log) newVariable() Lit {
	l.variables++
	return Lit(2 * l.variables)
}

// Outcome is how a run has ended, in the model's columns and their costs.
type Outcome struct {
	Taken        []int32 // by presolve, in a part or outside
	Bound        int64
	Cover        []int32
	HasCover     bool
	IsInfeasible bool
}

// Close concludes the proof, once all parts have ended.
func (l *Log) Close(end Outcome) error {
	var claim line
	if end.IsInfeasible {
		claim = claim.word("INF :").number(int64(l.derive(line("rup >= 1")))).word("INF")
	} else {
		claim = claim.number(end.Bound + l.model.Offset()).word(":").number(int64(l.sumOfParts(end.Taken)))
		claim = l.upperBound(claim, end)
	}
	l.write(fmt.Appendf(nil, "output NONE;\nconclusion BOUNDS%s;\nend pseudo-Boolean proof;\n", claim))
	err := l.out.Flush()
	for _, b := range l.blanks {
		_, failure := l.file.WriteAt(strconv.AppendInt(nil, b.number, 10), b.at)
		err = cmp.Or(err, failure)
	}
	return err
}

// sumOfParts adds the parts' bounds to what the taken columns cost.
func (l *Log) sumOfParts(taken []int32) Fact {
	var dearest int64
	for _, col := range taken {
		dearest = max(dearest, l.model.Matrix.Cost[col])
	}
	l.bounds.Add(l.derive(line("rup").all(l.Whole.Lits(taken))), max(dearest, 1))
	return l.derive(l.bounds.step())
}

func (l *Log) upperBound(claim line, end Outcome) line {
	if !end.HasCover {
		return claim.word("INF")
	}
	m := l.model.Matrix
	claim = claim.number(m.CostOf(end.Cover) + l.model.Offset()).word(":")
	for col, count := range m.Counts(end.Cover) {
		claim = claim.lit(l.Whole.Lit(int32(col), count > 0))
	}
	if m.NumCols() == 0 {
		return claim.word("x1")
	}
	return claim
}
