package page

import "github.com/minic-solver/minic/internal/app/plot"

// History is the cover and the bound against time. The zero value is empty.
type History struct {
	IsBudgeted   bool // then they are the covered weight and its upper bound
	cover, bound []plot.Point
}

// closeInTime is the ratio of two times that the chart cannot tell apart. Merging those
// keeps a history to some thousand points, however long the run.
const closeInTime = 1.02

// Add records the state at some time after the last.
func (h *History) Add(seconds, cost, bound float64) {
	h.cover = extend(h.cover, plot.Point{X: seconds, Y: cost})
	h.bound = extend(h.bound, plot.Point{X: seconds, Y: bound})
}

func extend(points []plot.Point, now plot.Point) []plot.Point {
	last := len(points) - 1
	if last > 0 && (now.X < closeInTime*points[last-1].X || points[last].Y == points[last-1].Y) {
		points = points[:last]
	}
	return append(points, now)
}

// series leaves out the first bounds, which are so low that they would flatten the rest.
func (h *History) series() []plot.Series {
	if h.IsBudgeted {
		return []plot.Series{{Name: "covered", Points: h.cover}, {Name: "upper bound", Points: h.bound}}
	}
	bound := h.bound
	for len(bound) > 1 && bound[0].Y < bound[len(bound)-1].Y/2 {
		bound = bound[1:]
	}
	return []plot.Series{{Name: "cost", Points: h.cover}, {Name: "lower bound", Points: bound}}
}
