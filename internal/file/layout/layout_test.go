package layout_test

import (
	"strings"
	"testing"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
)

// Package format tests whole files, with all their clutter. This holds the decision alone.
func TestDecide(t *testing.T) {
	type want struct {
		shape     layout.Shape
		set, cost int
	}
	for content, want := range map[string]want{
		"depot,town\na,x\na,y\nb,y\nb,z\n":                                 {layout.Pairs, 0, layout.None},
		"depot,cost,x,y\na,3,1,0\nb,4,1,1\nc,2,0,1\n":                      {layout.Matrix, 0, 1},
		"lat,lon,name,cost\n52.5,13.4,a,3\n52.4,13.1,b,5\n52.6,13.2,c,4\n": {layout.Points, 2, 3},
	} {
		rows, err := table.ReadCSV(text.NewLines(strings.NewReader(content)), ',')
		if err != nil {
			t.Fatal(err)
		}
		var hints layout.Hints
		if want.shape == layout.Points {
			hints.Radius = new(1000.0)
		}
		if got, err := layout.Decide(rows, hints); err != nil || got.Shape != want.shape || got.Set != want.set ||
			got.Cost != want.cost {
			t.Errorf("%q: %+v and %v", content, got, err)
		}
	}
}
