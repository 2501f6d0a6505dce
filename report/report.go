// Package report writes a result as one HTML page for the people who decide. The page states the question and the
// answer in plain words, and which set serves each element; for places it has a map. It needs no other file, and runs
// no script.
package report

import (
	"errors"
	"io"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/app/page"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Write writes the page of a result that has an answer. The problem and the options are those that gave it.
func Write(out io.Writer, title string, problem *minic.Problem, options minic.Options, result minic.Result) error {
	reply, err := answerOf(problem, options, result)
	if err != nil {
		return err
	}
	reply.Explain(&options)
	return (&page.Report{Title: title, Answer: &reply}).Write(out)
}

// WriteCurve writes the page of a trade-off. The problem and the options are those that gave its points.
func WriteCurve(
	out io.Writer, title string, problem *minic.Problem, options minic.CurveOptions, points []minic.Point,
) (err error) {
	if len(points) == 0 {
		return errors.New("a curve with no points has no report")
	}
	replies := make([]answer.Answer, len(points))
	for i, point := range points {
		if options.MaxSets == nil {
			options.Budget, options.ExactLimit = &point.Budget, point.ExactBudget()
		}
		replies[i], err = answerOf(problem,
			minic.Options{Question: options.Question, Unicost: options.Unicost}, point.Result)
		if err != nil {
			return err
		}
		replies[i].Budget = point.ExactBudget()
	}
	return page.WriteCurve(out, title, replies)
}

func answerOf(problem *minic.Problem, options minic.Options, result minic.Result) (answer.Answer, error) {
	if result.Status != minic.Optimal && result.Status != minic.Feasible {
		return answer.Answer{}, errors.New("a result with no answer has no report")
	}
	if _, err := minic.Verify(problem, result.Taken(), options); err != nil {
		return answer.Answer{}, err
	}
	p := model.Open(problem)
	if options.Unicost {
		p = p.Unicost()
	}
	asked, err := p.Ask(model.Question(options.Question))
	return answer.Of(asked, result), err
}
