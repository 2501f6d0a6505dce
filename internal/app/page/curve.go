package page

import (
	"html/template"
	"io"
	"strconv"

	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/app/plot"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

type curveRow struct {
	*answer.Answer
	Chosen names
	Adds   string // to the point before
}

// WriteCurve writes the page of a trade-off, which has at least one point.
func WriteCurve(out io.Writer, title string, points []answer.Answer) error {
	const mostChosen = 30
	unit := "budget"
	rows := make([]curveRow, len(points))
	lines := []plot.Series{{Name: "covered"}, {Name: "upper bound"}}
	if points[0].Goal == model.WithinSets {
		unit = "number of " + points[0].Words().Sets
	}
	before, covered := int64(0), "Covered"
	if points[0].IsWeighted() {
		covered = heading(points[0].Words().Weight) + " covered"
	}
	for i := range points {
		point := &points[i]
		exact, _ := decimal.Parse(point.Covered) // it was written from such
		now := point.Weights.Scale.Floor(exact)
		rows[i] = curveRow{point, firstNames(&point.Problem.Sets, point.Sets, mostChosen),
			point.Weights.Scale.Format(max(now-before, 0))}
		before = max(now, before)
		budget, _ := strconv.ParseFloat(point.Budget, 64)
		for line, amount := range []string{point.Covered, point.UpperBound} {
			weight, _ := strconv.ParseFloat(amount, 64)
			if line == 0 || amount != point.Covered {
				lines[line].Points = append(lines[line].Points, plot.Point{X: budget, Y: weight})
			}
		}
	}
	isProved := lines[1].Points == nil
	if isProved {
		lines = lines[:1]
	}
	return execute(out, "curve.html", map[string]any{
		"Title": title, "Total": points[0].Total(), "Unit": unit, "Rows": rows, "Proved": isProved, "Covered": covered,
		"Chart": template.HTML(plot.Linear(covered, unit, lines)), // plot escapes its text
	})
}
