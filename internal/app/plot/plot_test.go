package plot

import (
	"encoding/xml"
	"strings"
	"testing"
)

func TestAnyDataMakesAWellFormedChart(t *testing.T) {
	for _, points := range [][]Point{
		nil, {{0, 0}}, {{1, 5}, {1, 5}}, {{1e-9, 1 << 53}, {1e5, 1<<53 - 1}}, {{0.1, 0.003}, {2, 0.001}},
	} {
		svg := Steps("a <b> & c", []Series{{"</text>", points}})
		var chart struct {
			Title string   `xml:"title"`
			Texts []string `xml:"text"`
		}
		err := xml.Unmarshal([]byte(svg), &chart)
		if err != nil || chart.Title != "a <b> & c" || len(chart.Texts) > 24 {
			t.Errorf("%v: title %q, %d labels, error %v", points, chart.Title, len(chart.Texts), err)
		}
		if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
			t.Errorf("%v gives\n%s", points, svg)
		}
	}
}
