package cube

import (
	"slices"
	"strings"
	"testing"

	"github.com/minic-solver/minic/internal/base/work"
)

// product returns the cube of one output in which the given inputs have the given values.
func product(s *Space, values map[int]int) Cube {
	c := s.Full.Clone()
	for variable, value := range values {
		first, _ := s.Bits(variable)
		s.Assign(c, first+value)
	}
	return c
}

func TestCubesAcrossWordsMeetAndCover(t *testing.T) {
	s := NewSpace(40, nil, 1)
	low := product(s, map[int]int{39: 0})
	high := product(s, map[int]int{0: 1, 39: 1})
	both := product(s, map[int]int{0: 1})
	text := s.Text(high)
	if text != "1"+strings.Repeat("-", 38)+"1 1" || s.Literals(high) != 2 || !both.Contains(high) ||
		!s.IsVoid(low.Clone().Intersect(high)) {
		t.Errorf("wrong about %s", text)
	}
	index, searcher := s.NewIndex(Cover{low, high}), s.NewSearcher(work.NewMeter(work.Unlimited))
	if !searcher.Covers(index, both) || searcher.Covers(index, s.Full) ||
		!slices.Equal(index.AppendMeeting(nil, high), []int32{1}) {
		t.Error("wrong about what the two cubes cover")
	}
}
