package page

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/app/plot"
	"github.com/minic-solver/minic/internal/file/geo"
	"github.com/minic-solver/minic/internal/problem/model"
)

const (
	mapWidth, mostMapHeight, margin, footer = 900, 640, 12, 30
	// Past these numbers, places are plain dots, sites have no labels, and their reach is not drawn.
	mostSized, mostLabels, mostReaches = 2000, 40, 1500
	blue, orange                       = "#0072b2", "#d55e00"
	degree                             = math.Pi / 180
)

// projection puts places on the page. On the globe it is equirectangular, and true to scale at the middle latitude.
type projection struct {
	onGlobe               bool
	meridian, narrowing   float64
	west, north           float64
	scale, indent, height float64
}

// unwrap returns the multiple of 360° that brings a place nearest to the middle meridian.
func (p *projection) unwrap(place model.Place) float64 {
	if !p.onGlobe {
		return 0
	}
	return -360 * math.Round((place.East-p.meridian)/360)
}

func (p *projection) at(place model.Place, shift float64) (x, y float64) {
	return p.indent + ((place.East+shift)*p.narrowing-p.west)*p.scale, margin + (p.north-place.North)*p.scale
}

func project(a *answer.Answer, outline [][]model.Place) *projection {
	p := &projection{onGlobe: a.Places.OnGlobe, narrowing: 1, west: math.Inf(1), north: math.Inf(-1)}
	var sines, cosines float64
	for _, place := range a.Places.Points {
		sines, cosines = sines+math.Sin(place.East*degree), cosines+math.Cos(place.East*degree)
	}
	p.meridian = math.Atan2(sines, cosines) / degree
	east, south := math.Inf(-1), math.Inf(1)
	hold := func(place model.Place, shift float64) {
		p.west = min(p.west, place.East+shift)
		east = max(east, place.East+shift)
		p.north = max(p.north, place.North)
		south = min(south, place.North)
	}
	for _, place := range slices.Concat(a.Places.Points, slices.Concat(outline...)) {
		hold(place, p.unwrap(place))
	}
	for _, set := range a.Sets {
		for _, place := range geo.Reach(a.Places, set) {
			hold(place, p.unwrap(a.Places.Sites[set]))
		}
	}
	if p.onGlobe {
		p.narrowing = max(math.Cos((p.north+south)/2*degree), 0.1)
	}
	width, height := max((east-p.west)*p.narrowing, 1e-9), max(p.north-south, 1e-9)
	p.west, p.scale = p.west*p.narrowing, min((mapWidth-2*margin)/width, mostMapHeight/height)
	p.indent, p.height = (mapWidth-width*p.scale)/2, math.Ceil(height*p.scale+2*margin)
	return p
}

type drawing struct {
	strings.Builder
	*projection
	*answer.Answer
	hasExisting bool
}

func (d *drawing) put(format string, args ...any) { fmt.Fprintf(&d.Builder, format+"\n", args...) }

// mapOf draws the chosen sites, their reach, and the places that are covered or missed. It is "" for a problem with no
// places.
func mapOf(a *answer.Answer, outline [][]model.Place) template.HTML {
	if a.Places == nil || len(a.Places.Points) == 0 {
		return ""
	}
	d := &drawing{projection: project(a, outline), Answer: a}
	d.put(
		`<svg id="map" xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %v" role="img" `+
			`font-family="sans-serif" font-size="13"><title>Map of the chosen sites</title>`,
		mapWidth, d.height+footer)
	d.drawOutline(outline)
	if a.Places.IsOnlyMap {
		d.drawLinks()
	}
	for i := 0; i < len(a.Sets) && len(a.Sets) <= mostReaches && !a.Places.IsOnlyMap; i++ {
		fmt.Fprintf(&d.Builder,
			`<polygon fill="%[1]s" fill-opacity=".09" stroke="%[1]s" stroke-opacity=".5" points="`, blue)
		for _, place := range geo.Reach(a.Places, a.Sets[i]) {
			x, y := d.at(place, d.unwrap(a.Places.Sites[a.Sets[i]]))
			fmt.Fprintf(&d.Builder, "%.1f,%.1f ", x, y)
		}
		d.put(`"/>`)
	}
	if len(a.Places.Points) <= mostSized {
		d.drawSized()
	} else {
		d.drawDots()
	}
	d.drawSites()
	d.drawLegend()
	return template.HTML(d.String() + "</svg>") // each name in it is escaped
}

// drawOutline leaves out the corners that fall on the pixel before.
func (d *drawing) drawOutline(outline [][]model.Place) {
	if outline == nil {
		return
	}
	d.WriteString(`<path id="outline" fill="none" stroke="#9aa5ad" stroke-linejoin="round" d="`)
	for _, line := range outline {
		last, command := "", "M"
		for _, place := range line {
			x, y := d.at(place, d.unwrap(place))
			if pixel := fmt.Sprintf("%.0f %.0f", x, y); pixel != last {
				d.WriteString(command + pixel)
				last, command = pixel, "L"
			}
		}
	}
	d.put(`"/>`)
}

// drawLinks joins each place to the site that serves it, where the reach is no circle.
func (d *drawing) drawLinks() {
	if len(d.Places.Points) > mostSized {
		return
	}
	fmt.Fprintf(&d.Builder, `<path id="links" stroke="%s" stroke-opacity=".45" d="`, blue)
	for s := range d.Services() {
		if len(s.Sets) > 0 {
			place, site := d.Places.Points[s.Element], d.Places.Sites[s.Sets[0]]
			fromX, fromY := d.at(place, d.unwrap(place))
			toX, toY := d.at(site, d.unwrap(site))
			fmt.Fprintf(&d.Builder, "M%.1f %.1fL%.1f %.1f", fromX, fromY, toX, toY)
		}
	}
	d.put(`"/>`)
}

// drawSized gives each place an area by its weight. Those that are missed are hollow, which shows without colour too.
func (d *drawing) drawSized() {
	heaviest, largest := int64(1), min(max(110/math.Sqrt(float64(len(d.Places.Points))), 3), 11)
	for s := range d.Services() {
		heaviest = max(heaviest, d.Weight(s.Element))
	}
	if !d.IsWeighted() {
		largest = min(largest, 4)
	}
	for s := range d.Services() {
		place, paint := d.Places.Points[s.Element], `fill="#fff" stroke-width="1.6" stroke="`+orange
		if s.IsCovered {
			paint = `fill-opacity=".75" fill="` + blue
		}
		x, y := d.at(place, d.unwrap(place))
		d.put(`<circle cx="%.1f" cy="%.1f" r="%.1f" %s"><title>%s</title></circle>`, x, y,
			max(largest*math.Sqrt(float64(d.Weight(s.Element))/float64(heaviest)), 2), paint,
			html.EscapeString(shortName(d.Elements.At(s.Element))))
	}
}

// drawDots draws one dot for all the places of a kind that fall on the same two pixels.
func (d *drawing) drawDots() {
	for _, ofCovered := range []bool{true, false} {
		drawn := map[[2]int]bool{}
		fmt.Fprintf(&d.Builder, `<path stroke="%s" stroke-width="2" stroke-linecap="round" d="`,
			map[bool]string{true: blue, false: orange}[ofCovered])
		for s := range d.Services() {
			x, y := d.at(d.Places.Points[s.Element], d.unwrap(d.Places.Points[s.Element]))
			if pixel := [2]int{int(x/2)*2 + 1, int(y/2)*2 + 1}; s.IsCovered == ofCovered && !drawn[pixel] {
				drawn[pixel] = true
				fmt.Fprintf(&d.Builder, "M%d %dh0", pixel[0], pixel[1])
			}
		}
		d.put(`"/>`)
	}
}

func (d *drawing) drawSites() {
	const longestLabel = 24
	side := min(max(60/math.Sqrt(float64(len(d.Sets))), 2), 8)
	for _, role := range d.Explanation.Roles {
		site, paint := d.Places.Sites[role.Set], `fill="#111" stroke="#fff"`
		if role.Included {
			paint, d.hasExisting = `fill="#fff" stroke="#111" stroke-width="2"`, true
		}
		x, y := d.at(site, d.unwrap(site))
		d.put(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1[3]f" %s/>`, x-side/2, y-side/2, side, paint)
	}
	for i := 0; i < len(d.Sets) && len(d.Sets) <= mostLabels; i++ {
		site, label := d.Places.Sites[d.Sets[i]], []rune(shortName(d.Problem.Sets.At(d.Sets[i])))
		if len(label) > longestLabel {
			label = append(label[:longestLabel], '…')
		}
		x, y := d.at(site, d.unwrap(site))
		d.put(
			`<text x="%.1f" y="%.1f" text-anchor="middle" font-weight="bold" stroke="#fff" stroke-width="3" `+
				`paint-order="stroke">%s</text>`,
			x, max(y-12, 12), html.EscapeString(string(label)))
	}
}

func (d *drawing) drawLegend() {
	perUnit, unit := d.scale, ""
	if d.onGlobe {
		perUnit, unit = d.scale/(geo.EarthRadius/1000*degree), " km"
	}
	length, y := plot.RoundStep(mapWidth/2/perUnit), d.height+footer/2
	d.put(`<path d="M%d %vh%.1f" stroke="#111" stroke-width="2"/><text x="%.1f" y="%[2]v" dy="4">%[5]s</text>`,
		margin, y, length*perUnit, margin+6+length*perUnit, strconv.FormatFloat(length, 'g', 6, 64)+unit)
	missed, sites := "○", "■ chosen site"
	if d.hasExisting {
		sites = "□ existing ■ new"
	}
	if len(d.Places.Points) > mostSized {
		missed = "●"
	}
	d.put(
		`<text x="%d" y="%v" dy="4" text-anchor="end">%s <tspan dx="12" fill="%s">● covered</tspan> `+
			`<tspan dx="12" fill="%s">%s missed</tspan></text>`,
		mapWidth-margin, y, sites, blue, orange, missed)
}
