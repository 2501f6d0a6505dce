package classic_test

import (
	"slices"

	"github.com/minic-solver/minic/internal/classic"
	"github.com/minic-solver/minic/internal/covertest"
)

// randomProblem returns a seeded problem of the kind that a program is made for.
func randomProblem(program classic.Program, seed, maxCols int) *classic.Problem {
	random := covertest.Random(seed)
	p := &classic.Problem{Program: program, Matrix: covertest.Matrix(random, 3*maxCols, maxCols)}
	for col, cost := range p.Matrix.Cost {
		p.Matrix.Cost[col] = 1
		if program == classic.BG {
			p.Matrix.Cost[col] = cost % 97
		}
	}
	switch program {
	case classic.BS:
		p.Matrix, p.Permutations = covertest.Symmetric(random, maxCols)
	case classic.BP:
		var ends []int32
		p.Matrix, ends = covertest.Blocks(random, maxCols)
		for i, end := range ends {
			p.Groups = append(p.Groups, classic.Group{End: end})
			p.Groups[i].Optimum = covertest.Optimum(classic.Block(p.Matrix, p.Groups, i))
		}
	case classic.B, classic.BG:
		p.LevelLimit = 100
		for _, col := range random.Perm(p.Matrix.NumCols())[:random.IntN(2)] {
			p.Fixed = append(p.Fixed, int32(col))
		}
	}
	return p
}

// optimum is by brute force, with the fixed columns free of cost.
func optimum(p *classic.Problem) int64 {
	m := *p.Matrix
	m.Cost = slices.Clone(m.Cost)
	for _, col := range p.Fixed {
		m.Cost[col] = 0
	}
	return covertest.Optimum(&m)
}
