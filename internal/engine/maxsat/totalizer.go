package maxsat

import (
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/engine/maxsat/sat"
)

// totalizer counts true literals in unary, after Bailleux and Boufkhad. Outputs
// are added only when they are asked for, as Martins, Joshi, Manquinho and Lynce do.
type totalizer struct {
	left, right *totalizer
	inputs      []sat.Lit
	known       int       // how many of them the audit's witness makes true
	outputs     []sat.Lit // output k is true if more than k inputs are

	// For a proof:
	counts []proof.Count // by output, but for a leaf
	paid   *payment      // of the root
}

func newTotalizer(inputs []sat.Lit, f *formula) *totalizer {
	t, half := &totalizer{inputs: inputs}, len(inputs)/2
	if half > 0 {
		t.left, t.right = newTotalizer(inputs[:half], f), newTotalizer(inputs[half:], f)
		t.known = t.left.known + t.right.known
	} else {
		t.outputs = []sat.Lit{inputs[0]}
		if f.isTrue(inputs[0]) {
			t.known = 1
		}
	}
	return t
}

// moreThan returns a literal that is true if more than count inputs are. The count must be below their number.
func (t *totalizer) moreThan(f *formula, count int) sat.Lit {
	for len(t.outputs) <= count {
		sum, output := len(t.outputs)+1, f.define(t.known > len(t.outputs))
		t.outputs = append(t.outputs, output)
		f.log.count(t)
		for fromLeft := max(sum-len(t.right.inputs), 0); fromLeft <= min(sum, len(t.left.inputs)); fromLeft++ {
			clause := append(make([]sat.Lit, 0, 3), output)
			if fromLeft > 0 {
				clause = append(clause, t.left.moreThan(f, fromLeft-1).Not())
			}
			if fromLeft < sum {
				clause = append(clause, t.right.moreThan(f, sum-fromLeft-1).Not())
			}
			f.log.carry(t, fromLeft, sum, clause)
			f.add("counting", clause...)
		}
		f.log.counted(t)
	}
	return t.outputs[count]
}
