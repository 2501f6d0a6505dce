package report_test

import (
	"strings"
	"testing"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/report"
)

func TestWritesAResultAndACurve(t *testing.T) {
	problem, _ := minic.FromIndices(3, [][]int{{0}, {1, 2}}, []float64{1000, 2500})
	options := minic.Options{Question: minic.Question{Budget: new(3000.0)}}
	result, _ := minic.Solve(t.Context(), problem, options)
	var page strings.Builder
	if err := report.Write(&page, "plan", problem, options, result); err != nil ||
		!strings.Contains(page.String(), "Choose 1 set, at a cost of 2,500. That covers 2 of 3 elements") {
		t.Errorf("%v in %s", err, &page)
	}
	if err := report.Write(&page, "plan", problem, minic.Options{}, result); err == nil {
		t.Error("a result was reported as the answer to another question")
	}
	var points []minic.Point
	for point, err := range minic.Curve(t.Context(), problem, minic.CurveOptions{}) {
		points = append(points, point)
		if err != nil {
			t.Fatal(err)
		}
	}
	page.Reset()
	if err := report.WriteCurve(&page, "curve", problem, minic.CurveOptions{}, points); err != nil ||
		!strings.Contains(page.String(), "3,500") || !strings.Contains(page.String(), "<svg") {
		t.Errorf("%v in %s", err, &page)
	}
}
