package geo_test

import (
	"math"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/file/geo"
)

func haversine(a, b [2]float64) float64 {
	sine := func(degrees float64) float64 { return math.Sin(degrees * math.Pi / 180) }
	h := math.Pow(sine((a[0]-b[0])/2), 2) + sine(90-a[0])*sine(90-b[0])*math.Pow(sine((a[1]-b[1])/2), 2)
	return 2 * geo.EarthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

func TestTheIndexAgreesWithEveryGreatCircle(t *testing.T) {
	for seed := range 100 {
		random := covertest.Random(seed)
		spread := math.Pow(10, -4*random.Float64())
		radius, north := 1e7*spread*random.Float64(), []float64{0, 90 - 90*spread}[seed%2]
		var places [][2]float64
		var points []geo.Point
		for range 60 { // across the date line, and up to the pole
			place := [2]float64{
				north + 90*spread*random.Float64(), math.Remainder(180+180*spread*random.NormFloat64(), 360),
			}
			places, points = append(places, place), append(points, geo.OnGlobe(place[0], place[1]))
		}
		index := geo.NewIndex(points, geo.Chord(radius))
		for i, site := range places {
			near := index.AppendNear(nil, points[i])
			for k, place := range places {
				if found := slices.Contains(near, int32(k)); found != (haversine(site, place) <= radius) {
					t.Fatalf("seed %d: %v and %v within %v: %v", seed, site, place, radius, found)
				}
			}
		}
	}
}
