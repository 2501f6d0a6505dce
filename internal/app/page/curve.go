package page

import (
	"html/template"
	"io"
	"strconv"

	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/app/plot"
	"github.com/minic-solver/minic/internal/problem/model"
)

type curveRow struct {
	*answer.Answer
	Chosen names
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
	for i := range points {
		point := &points[i]
		rows[i] = curveRow{point, firstNames(&point.Problem.Sets, point.Sets, mostChosen)}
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
		"Title": title, "Total": points[0].Total(), "Unit": unit, "Rows": rows, "Proved": isProved,
		"Chart": template.HTML(plot.Linear("Covered", unit, lines)), // plot escapes its text
	})
}
