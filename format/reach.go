package format

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
)

// reach holds the distances of a table against the radius, or its scores against the least.
type reach struct {
	reader   *reader
	notation *table.Notation
	unit     table.Unit // of the radius
	implied  table.Unit // of a plain number, if a heading says
	assumed  bool
}

func (r *reader) radiusUnit() table.Unit {
	unit, _ := table.UnitOf(r.RadiusUnit) // Read has seen that it is known, or ""
	return unit
}

func (r *reader) radiusText() string {
	if r.LeastRadius {
		return "the least radius"
	}
	return strconv.FormatFloat(*r.Radius, 'f', -1, 64)
}

// newReach returns nil if the cells are neither distances nor scores.
func (r *reader) newReach(notation *table.Notation, heading string) *reach {
	if r.AtLeast != "" {
		r.account.details = append(r.account.details, "with a score of at least "+r.AtLeast)
		return &reach{reader: r, notation: notation}
	}
	if r.Radius == nil {
		return nil
	}
	r.account.details = append(r.account.details,
		strings.TrimSpace("in reach within "+r.radiusText()+" "+r.radiusUnit().Name))
	r.distanceUnit = cmp.Or(r.radiusUnit().Name, layout.UnitOf(heading).Name)
	return &reach{reader: r, notation: notation, unit: r.radiusUnit(), implied: layout.UnitOf(heading)}
}

// covers reports whether a cell is in reach, or scores enough. Its value is infinite if it has none.
func (h *reach) covers(row table.Row, column int) (value float64, covers bool, err error) {
	least := h.reader.rules.least
	if least == nil {
		value, err = h.distance(row, column)
		return value, value <= *h.reader.Radius, err
	}
	if table.IsOutOfReach(row.Cell(column)) {
		return math.Inf(1), false, nil
	}
	digits, _, err := h.notation.Amount(row, column)
	score, errNumber := parseNumber(digits)
	return score.float(), !score.plus(least.negated()).isNegative, cmp.Or(err, errNumber)
}

// distance returns a cell's distance in the unit of the radius, or infinity.
func (h *reach) distance(row table.Row, column int) (float64, error) {
	cell := row.Cell(column)
	if table.IsOutOfReach(cell) {
		return math.Inf(1), nil
	}
	number, unit, err := h.notation.Amount(row, column)
	if err != nil {
		return 0, err
	}
	distance, err := strconv.ParseFloat(number, 64)
	if err != nil || !(distance >= 0) {
		return 0, fmt.Errorf("expected a distance of zero or more, found %s", text.Excerpt(cell))
	}
	if h.reader.LeastRadius && len(h.reader.measured.distances) == 0 { // the first cell sets the unit
		h.unit, h.reader.distanceUnit = unit, cmp.Or(unit.Name, h.reader.distanceUnit)
	}
	if unit == h.unit {
		return distance, nil
	}
	return h.convert(distance, unit, cell)
}

func (h *reach) convert(distance float64, unit table.Unit, cell string) (float64, error) {
	radius := h.reader.radiusText()
	switch none := (table.Unit{}); {
	case h.unit == none && h.reader.LeastRadius:
		return 0, fmt.Errorf("expected a distance without a unit, as the first is, found %s", text.Excerpt(cell))
	case h.unit == none && unit.IsTime:
		return 0, doubt.New(fmt.Sprintf("%s is a time, and the radius has no unit", text.Excerpt(cell)),
			doubt.To("minutes", "--radius", radius+"min"), doubt.To("hours", "--radius", radius+"h"))
	case h.unit == none:
		return 0, doubt.New(fmt.Sprintf("%s has a unit, and the radius has none", text.Excerpt(cell)),
			doubt.To("the same unit", "--radius", radius+unit.Name))
	case unit == none && h.implied == none && h.reader.RadiusUnit == table.Clock:
		return 0, doubt.New(fmt.Sprintf("the radius is a time, and %s has no unit", text.Excerpt(cell)),
			doubt.To("the cells are minutes", "--radius", strconv.FormatFloat(*h.reader.Radius/60, 'f', -1, 64)),
			doubt.To("they are seconds", "--radius", radius))
	case unit == none && h.implied == none:
		if !h.assumed {
			h.reader.warn("took the distances, which have no unit, to be in %s", h.unit.Name)
		}
		h.assumed = true
		return distance, nil
	case unit == none:
		unit = h.implied
	}
	if unit.IsTime != h.unit.IsTime {
		return 0, fmt.Errorf("expected a radius that can be held against %s, in %s, found one in %s",
			text.Excerpt(cell), unit.Name, h.unit.Name)
	}
	const rounding = 1 - 1e-14 // so that 1100 m is within 1.1 km
	return distance * unit.Size / h.unit.Size * rounding, nil
}
