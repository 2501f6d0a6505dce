package minic

import (
	"cmp"
	"encoding/json"

	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/reply"
)

// MarshalJSON returns the result as the command writes it: with names, and with every digit.
func (r Result) MarshalJSON() ([]byte, error) { return r.marshal("") }

// MarshalJSON returns the point as the command writes it.
func (p Point) MarshalJSON() ([]byte, error) { return p.marshal(p.ExactBudget()) }

func (r Result) marshal(budget string) ([]byte, error) {
	asked, figures := cmp.Or(r.asked, &model.Asked{Problem: new(model.Problem)}), reply.Figures{}
	if r.Status == Optimal || r.Status == Feasible {
		figures = reply.FiguresOf(asked.Goal, r)
	}
	figures.Budget, figures.CoveredTwice = budget, r.ExactCoveredTwice()
	if r.hasRadius {
		figures.SetRadius(r.Radius, r.LeastRadius)
	}
	answer := reply.New[any, any](asked.Problem, r.Status.String(), figures, r.Sets, r.Missed, r.Uncoverable)
	answer.Counts = r.Counts
	for i, services := 0, r.Services(); i < len(services) && budget == ""; i++ {
		s := services[i]
		answer.ServedBy = append(answer.ServedBy, reply.Named(asked.Problem, s.Element, s.Set, s.Distance))
	}
	answer.Stats.Seconds, answer.Stats.Nodes = r.Elapsed.Seconds(), r.Nodes
	return json.Marshal(answer)
}

// MarshalJSON returns the cover as the command lists it.
func (c Cover) MarshalJSON() ([]byte, error) {
	var covered json.Number
	if c.asked != nil && c.asked.Goal != model.CoverAll {
		covered = json.Number(c.ExactCovered())
	}
	return json.Marshal(struct {
		Cost    json.Number `json:"cost"`
		Covered json.Number `json:"covered,omitempty"`
		Sets    []string    `json:"sets"`
		Counts  []int       `json:"counts,omitzero"`
	}{json.Number(c.Exact()), covered, append([]string{}, c.Names()...), c.Counts})
}
