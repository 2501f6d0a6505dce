// Package reply is an answer in JSON, as the command writes it and the library marshals it.
package reply

import (
	"encoding/json"
	"strconv"

	"github.com/minic-solver/minic/internal/problem/model"
)

// Version is that of the form.
const Version = 1

// Figures are exact decimals, or "" where there is none.
type Figures struct {
	Cost, LowerBound, Covered, UpperBound string
	Budget                                string // of a point on a curve
	CoveredTwice, Radius, LeastRadius     string
}

// Notes is what every answer says of its input.
type Notes struct {
	ReadAs   string   `json:"read_as"`
	Warnings []string `json:"warnings"`
}

// Answer has the fields in their order. E is an explanation, and G what the engines did.
type Answer[E, G any] struct {
	Status       string       `json:"status"`
	Cost         *json.Number `json:"cost"`
	LowerBound   *json.Number `json:"lower_bound"`
	Sets         []string     `json:"sets"`
	Counts       []int        `json:"counts,omitzero"` // if sets may repeat
	Uncoverable  []string     `json:"uncoverable"`
	Covered      *json.Number `json:"covered"`
	UpperBound   *json.Number `json:"upper_bound"`
	TotalWeight  json.Number  `json:"total_weight"`
	Missed       []string     `json:"missed"`
	Budget       *json.Number `json:"budget,omitempty"`
	CoveredTwice *json.Number `json:"covered_twice,omitempty"`
	Radius       *json.Number `json:"radius,omitempty"`
	LeastRadius  *json.Number `json:"least_radius,omitempty"`
	ServedBy     []Service    `json:"served_by,omitzero"` // if the problem has distances
	Explanation  []E          `json:"explanation,omitzero"`
	Stats        struct {
		Seconds float64 `json:"seconds"`
		Nodes   int64   `json:"nodes"`
		Engines []G     `json:"engines,omitempty"`
	} `json:"stats"`
	Version int `json:"version"`
	Notes
}

// Service is the chosen set that is nearest to an element.
type Service struct {
	Element  string  `json:"element"`
	Set      string  `json:"set"`
	Distance float64 `json:"distance"`
}

// NumberOrNull returns a decimal as JSON's number, with every digit, and "" as null.
func NumberOrNull(decimal string) *json.Number {
	if decimal == "" {
		return nil
	}
	return new(json.Number(decimal))
}

// New returns an answer that has yet to get its statistics.
func New[E, G any](p *model.Problem, status string, f Figures, sets, missed, uncoverable []int) *Answer[E, G] {
	return &Answer[E, G]{
		Status: status, Cost: NumberOrNull(f.Cost), LowerBound: NumberOrNull(f.LowerBound), Sets: p.Sets.Pick(sets),
		Uncoverable: p.Elements.Pick(uncoverable),
		Covered:     NumberOrNull(f.Covered), UpperBound: NumberOrNull(f.UpperBound),
		TotalWeight: json.Number(p.Weights.Scale.Format(p.TotalWeight())),
		Missed:      p.Elements.Pick(missed), Budget: NumberOrNull(f.Budget), Version: Version,
		CoveredTwice: NumberOrNull(f.CoveredTwice), Radius: NumberOrNull(f.Radius),
		LeastRadius: NumberOrNull(f.LeastRadius),
		Notes:       Notes{Warnings: []string{}},
	}
}

// Exact is a result of the library.
type Exact interface {
	Exact() (cost, lowerBound string)
	ExactWeights() (covered, upperBound, total string)
}

// FiguresOf returns those of a result that has sets.
func FiguresOf(goal model.Goal, result Exact) (f Figures) {
	f.Cost, f.LowerBound = result.Exact()
	f.Covered, f.UpperBound, _ = result.ExactWeights()
	if goal.IsBudgeted() {
		f.LowerBound = ""
	} else {
		f.UpperBound = ""
	}
	return f
}

// SetRadius gives the figures a radius, and one that none is below.
func (f *Figures) SetRadius(radius, least float64) {
	f.Radius, f.LeastRadius = strconv.FormatFloat(radius, 'f', -1, 64), strconv.FormatFloat(least, 'f', -1, 64)
}

// Named returns a service by the names of its element and its set.
func Named(p *model.Problem, element, set int, distance float64) Service {
	return Service{p.Elements.At(element), p.Sets.At(set), distance}
}
