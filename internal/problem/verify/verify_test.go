package verify

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/problem/model"
)

func TestCountsEachSetOnceAndListsWhatIsMissed(t *testing.T) {
	p := &model.Problem{
		Sets: model.Numbered(3, 0), Elements: model.Numbered(3, 0), Costs: model.Costs{Units: []int64{4, 5, 6}},
	}
	p.Holders.Add(0, 1)
	p.Holders.Add(2)
	p.Holders.Add()
	if c := Choose(p, []int{1, 1, 0}); c.Cost != 9 || !slices.Equal(c.Missed, []int{1, 2}) {
		t.Errorf("cost %d, with %v uncovered", c.Cost, c.Missed)
	}
}
