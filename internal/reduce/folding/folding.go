// Package folding shrinks a matrix by rules that rewire it. Most are for a graph, whose rows have two columns. They are
// those that Akiba and Iwata, and Xiao and Nagamochi, describe, unless their files name others. Unlike presolve's,
// their result is no part of the matrix, so a saved search cannot speak of it.
package folding

import (
	"github.com/minic-solver/minic/internal/base/audit"
	"github.com/minic-solver/minic/internal/base/matrix"
)

// Kernel is what is left of a matrix. A bound on its covers, with Paid, is one on the matrix's.
type Kernel struct {
	*matrix.Matrix
	Paid int64
	// Lift returns the matrix's cover for one of the kernel. After folding, it costs at most Paid more.
	Lift    func(cover []int32) []int32
	Witness *audit.Witness // the audit's, or nil
}
