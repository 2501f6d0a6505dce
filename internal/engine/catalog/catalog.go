// Package catalog lists the engines.
package catalog

import (
	"slices"

	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/clique"
	"github.com/minic-solver/minic/internal/engine/cycles"
	"github.com/minic-solver/minic/internal/engine/dive"
	"github.com/minic-solver/minic/internal/engine/eject"
	"github.com/minic-solver/minic/internal/engine/gains"
	"github.com/minic-solver/minic/internal/engine/maxsat"
	"github.com/minic-solver/minic/internal/engine/penalty"
	"github.com/minic-solver/minic/internal/engine/pieces"
	"github.com/minic-solver/minic/internal/engine/plain"
	"github.com/minic-solver/minic/internal/engine/reduced"
	"github.com/minic-solver/minic/internal/engine/swaps"
	"github.com/minic-solver/minic/internal/engine/tree"
	"github.com/minic-solver/minic/internal/engine/treewidth"
	"github.com/minic-solver/minic/internal/engine/walk"
)

// All returns every kind of engine. Of two that are owed the same, the earlier runs first.
func All() []*engine.Kind {
	return []*engine.Kind{
		&plain.Kind,
		&reduced.Fold,
		&reduced.Thin,
		&clique.Kind,
		&gains.Kind,
		&treewidth.Kind,
		&maxsat.Kind,
		&maxsat.Tight,
		&tree.Backtrack,
		&tree.Kind,
		&dive.Kind,
		&cycles.Kind,
		&clique.Picks,
		&walk.Regions,
		&eject.Kind,
		&eject.Districts,
		&walk.Kind,
		&swaps.Kind,
		&penalty.Kind,
		&pieces.Repair,
		&pieces.RuledRepair,
	}
}

// Names returns the name of every kind.
func Names() (names []string) {
	for _, kind := range All() {
		names = append(names, kind.Name)
	}
	return slices.Compact(names)
}

// Pick returns the kinds that have one of the names, in the order of All.
func Pick(names []string) []*engine.Kind {
	return slices.DeleteFunc(All(), func(kind *engine.Kind) bool { return !slices.Contains(names, kind.Name) })
}
