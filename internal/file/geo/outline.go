package geo

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/minic-solver/minic/internal/problem/model"
)

// shape is any object of GeoJSON, as far as it leads to lines.
type shape struct {
	Features, Geometries []shape
	Geometry             *shape
	Coordinates          any
}

// ParseOutline returns the lines and the rings of some GeoJSON.
func ParseOutline(content []byte) ([][]model.Place, error) {
	var top shape
	if err := json.Unmarshal(content, &top); err != nil {
		return nil, fmt.Errorf("expected GeoJSON: %w", err)
	}
	lines := top.appendLines(nil)
	if lines == nil {
		return nil, errors.New("expected GeoJSON with polygons or lines, found none")
	}
	return lines, nil
}

func (s *shape) appendLines(lines [][]model.Place) [][]model.Place {
	for _, part := range append(s.Features, s.Geometries...) {
		lines = part.appendLines(lines)
	}
	if s.Geometry != nil {
		lines = s.Geometry.appendLines(lines)
	}
	return appendLines(lines, s.Coordinates)
}

// appendLines takes each list of positions for a line, however deep it lies.
func appendLines(lines [][]model.Place, coordinates any) [][]model.Place {
	var line []model.Place
	list, _ := coordinates.([]any)
	for _, item := range list {
		if place, isPlace := placeOf(item); isPlace {
			line = append(line, place)
		} else {
			lines = appendLines(lines, item)
		}
	}
	if len(line) > 1 {
		lines = append(lines, line)
	}
	return lines
}

func placeOf(item any) (model.Place, bool) {
	const farthest = 1e100
	position, _ := item.([]any)
	if len(position) < 2 {
		return model.Place{}, false
	}
	east, isEast := position[0].(float64)
	north, isNorth := position[1].(float64)
	return model.Place{East: east, North: north}, isEast && isNorth && math.Abs(east)+math.Abs(north) < farthest
}
