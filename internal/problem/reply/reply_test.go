package reply_test

import (
	"encoding/json"
	"testing"

	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/reply"
)

type exact struct{}

func (exact) Exact() (cost, lowerBound string) { return "9007199254740.993", "2" }

func (exact) ExactWeights() (covered, upperBound, total string) { return "3", "4", "5" }

func TestOnlyTheGoalsBoundIsGivenAndNoDigitIsLost(t *testing.T) {
	for goal, want := range map[model.Goal]string{
		model.CoverAll: "[9007199254740.993,2,3,null]", model.WithinSets: "[9007199254740.993,null,3,4]",
	} {
		a := reply.New[int, int](new(model.Problem), "feasible", reply.FiguresOf(goal, exact{}), nil, nil, nil)
		got, err := json.Marshal([]any{a.Cost, a.LowerBound, a.Covered, a.UpperBound})
		if err != nil || string(got) != want {
			t.Errorf("%s and %v, want %s", got, err, want)
		}
	}
}
