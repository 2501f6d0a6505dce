package answer

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/minic-solver/minic/internal/file/geo"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/reply"
)

// writeGeoJSON writes a feature a line (RFC 7946): each chosen site's reach, each place, and each chosen site, so that
// those lie on top.
// The collection also has the members of an answer in JSON that Read needs.
func (a *Answer) writeGeoJSON(out io.Writer) error {
	members := map[string]any{
		"status": a.Status.String(), "cost": json.Number(a.Cost), "sets": a.Problem.Sets.Pick(a.Sets),
		"version": version,
	}
	if a.Counts != nil {
		members["counts"] = a.Counts
	}
	head, err := json.Marshal(members)
	fmt.Fprintf(out, `{"type":"FeatureCollection",%s,"features":[`, text.SafeJSON(head[1:len(head)-1]))
	separator := "\n"
	feature := func(shape string, coordinates any, properties map[string]any) {
		encoded, wrong := json.Marshal(map[string]any{
			"type": "Feature", "geometry": map[string]any{
				"type": shape, "coordinates": coordinates,
			}, "properties": properties,
		})
		fmt.Fprint(out, separator, text.SafeJSON(encoded))
		if wrong != nil {
			err = wrong
		}
		separator = ",\n"
	}
	// A ring follows its site round the globe, and so may pass 180° rather than be torn.
	position := func(place model.Place, turns float64) [2]float64 {
		return [2]float64{math.Round((place.East-360*turns)*1e6) / 1e6, math.Round(place.North*1e6) / 1e6}
	}
	turnsOf := func(place model.Place) float64 { return max(math.Ceil((place.East-180)/360), 0) }
	for _, set := range a.Sets {
		if a.Places.IsOnlyMap {
			break
		}
		var ring [][2]float64
		for _, place := range geo.Reach(a.Places, set) {
			ring = append(ring, position(place, turnsOf(a.Places.Sites[set])))
		}
		feature("Polygon", [][][2]float64{ring}, map[string]any{"kind": "reach", "name": a.Problem.Sets.At(set)})
	}
	distance := strings.TrimSuffix("distance_"+a.DistanceUnit(), "_")
	for s := range a.Services() {
		place := a.Places.Points[s.Element]
		feature("Point", position(place, turnsOf(place)), map[string]any{
			"kind": map[bool]string{false: "missed", true: "covered"}[s.IsCovered], "name": a.Elements.At(s.Element),
			"weight":    json.Number(a.Weights.Scale.Format(a.Weight(s.Element))),
			"served_by": a.Problem.Sets.Pick(s.Sets), distance: reply.NumberOrNull(s.Distance),
		})
	}
	for i, set := range a.Sets {
		site, properties := a.Places.Sites[set], map[string]any{
			"kind": "site", "name": a.Problem.Sets.At(set), "cost": json.Number(a.Scale.Format(a.Problem.Cost(set))),
		}
		if a.Counts != nil {
			properties["count"] = a.Counts[i]
		}
		feature("Point", position(site, turnsOf(site)), properties)
	}
	fmt.Fprintln(out, "\n]}")
	return err
}
