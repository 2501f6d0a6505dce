package clique

import (
	"github.com/minic-solver/minic/internal/base/proof"
)

// In a proof, a node's bound is the sum of its classes, each of which is derived from its edges. The tighter bounds,
// by propagation and by timetable, have no such short reason, and are not used.

func (g *graph) loggedIn(view *proof.View) *graph {
	if view != nil {
		g.pairs, g.usesTimetable = view.Pairs(), false
	}
	return g
}

// maySpend reports whether classes may give up weight for a vertex that belongs to none of them.
func (g *graph) maySpend() bool { return g.pairs == nil }

type logger struct {
	node          *proof.Node // nil on a random path too
	reason, class proof.Sum
	members       []int32
}

// logClasses gives a node the last classes as a reason.
func (l *layer[W]) logClasses(node *proof.Node, bound int64) {
	if node == nil || len(l.classes) == 0 && bound == 0 {
		return
	}
	l.reason.Reset()
	l.reason.Add(l.core.Proof.Cutoff, 1)
	for c := range l.classes {
		l.members = l.appendListed(l.members[:0], &l.classes[c].members)
		l.pairs.AllButOne(&l.class, l.members)
		l.reason.AddSum(&l.class, l.classes[c].weight)
		l.Spend(10 * len(l.members) * len(l.members))
	}
	node.Because(&l.reason, bound)
}
