package logic_test

import (
	"strings"
	"testing"

	"github.com/minic-solver/minic/logic"
)

func FuzzTruthTable(f *testing.F) {
	f.Add("a,b,f\n0,0,0\n0,1,1\n1,0,x\n1,1,1\n")
	f.Add("a b | f g\n0 - | 1 0\n1 1 | 0 1\n")
	f.Fuzz(func(t *testing.T, table string) {
		function, err := logic.Read(t.Context(), strings.NewReader(table),
			logic.ReadOptions{Missing: logic.MissingZero})
		requireSolved(t, table, function, err)
	})
}

func FuzzExpression(f *testing.F) {
	f.Add("(a | c) & ~b")
	f.Add("f = a'b + (c ^ !d)")
	f.Fuzz(func(t *testing.T, source string) {
		function, err := logic.FromExpression(source, nil)
		requireSolved(t, source, function, err)
	})
}

func requireSolved(t *testing.T, input string, function *logic.Function, err error) {
	const quick = 60
	if err == nil && len(input) < quick {
		if _, err := logic.Solve(t.Context(), function, logic.Options{}); err != nil {
			t.Fatal(err)
		}
	} else if err != nil && err.Error() == "" {
		t.Fatal("an error with no message")
	}
}
