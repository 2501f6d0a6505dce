// Package plot draws costs against time as SVG. The general plotting libraries bring
// fonts that would double the size of the program, and take longer to load than a small solve.
package plot

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
)

// The size of a chart, and the margins around its data.
const (
	Width                    = 460
	Height                   = 260
	left, right, top, bottom = 70, 16, 46, 38
)

// Point is a value that holds from some time, or some budget, on.
type Point struct{ X, Y float64 }

// Series is a named line of points, ascending in X.
type Series struct {
	Name   string
	Points []Point
}

// colours can be told apart with the common kinds of colour blindness (Okabe and Ito).
func colour(series int) string {
	colours := [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"}
	return colours[series%len(colours)]
}

// axis maps values to pixels.
type axis struct{ least, most, from, to float64 }

func (a axis) at(value float64) float64 {
	return math.Round(10*(a.from+(value-a.least)/(a.most-a.least)*(a.to-a.from))) / 10
}

// axesFor returns an axis that just holds each point's place, and one for the values.
func axesFor(lines []Series, place func(Point) float64) (x, y axis) {
	x, y = axis{math.Inf(1), math.Inf(-1), left, Width - right}, axis{math.Inf(1), math.Inf(-1), Height - bottom, top}
	for _, line := range lines {
		for _, p := range line.Points {
			x.least, x.most = min(x.least, place(p)), max(x.most, place(p))
			y.least, y.most = min(y.least, p.Y), max(y.most, p.Y)
		}
	}
	if x.least > x.most {
		x.least, x.most, y.least, y.most = 0, 0, 0, 0
	}
	margin := max((y.most-y.least)/20, y.most/1e4)
	if y.most == y.least {
		margin = max(y.most/10, 1)
	}
	y.least, y.most = max(y.least-margin, 0), y.most+margin
	return x, y
}

func logTime(p Point) float64 { return math.Log10(max(p.X, 1e-5)) }

// RoundStep returns 1, 2 or 5 times a power of ten, which divides a span into a few parts.
func RoundStep(span float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(span/2)))
	for _, factor := range []float64{1, 2} {
		if span/(factor*power) < 6 {
			return factor * power
		}
	}
	return 5 * power
}

// label writes a number without an exponent, and without the noise of its last digits.
func label(value float64) string {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 9, 64), 64)
	if value >= 1e10 {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// Steps returns an svg element with a stepped line for each series, on a logarithmic time axis.
func Steps(title string, lines []Series) string {
	x, y := axesFor(lines, logTime)
	x.least, x.most = math.Floor(x.least), max(x.most+0.05, math.Floor(x.least)+1)
	var ticks []tick
	for power := x.least; power <= x.most; power++ {
		ticks = append(ticks, tick{power, strconv.FormatFloat(math.Pow(10, power), 'f', max(-int(power), 0), 64)})
	}
	return draw(title, "seconds", lines, x, y, ticks, logTime)
}

// Linear is Steps on a plain axis from 0, with a name.
func Linear(title, across string, lines []Series) string {
	place := func(p Point) float64 { return p.X }
	x, y := axesFor(lines, place)
	x.least, x.most = 0, cmp.Or(1.05*x.most, 1)
	var ticks []tick
	for step := RoundStep(x.most); float64(len(ticks))*step <= x.most; {
		at := float64(len(ticks)) * step
		ticks = append(ticks, tick{at, label(at)})
	}
	return draw(title, across, lines, x, y, ticks, place)
}

type tick struct {
	at    float64
	label string
}

func draw(title, across string, lines []Series, x, y axis, ticks []tick, place func(Point) float64) string {
	var svg strings.Builder
	put := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	put(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]d %[2]d" width="%[1]d" height="%[2]d" `+
		`role="img" font-family="sans-serif" font-size="12">`, Width, Height)
	put(`<title>%[1]s</title><rect width="%[2]d" height="%[3]d" fill="#fff"/><text x="%[4]d" y="16" `+
		`font-weight="bold">%[1]s</text>`,
		html.EscapeString(title), Width, Height, left)
	for _, tick := range ticks {
		put(`<path d="M%[1]v %[2]vV%[3]v" stroke="#ddd"/><text x="%[1]v" y="%[4]v" text-anchor="middle">%[5]s</text>`,
			x.at(tick.at), y.from, y.to, y.from+16, tick.label)
	}
	put(`<text x="%v" y="%d" text-anchor="middle">%s</text>`, (x.from+x.to)/2, Height-6, html.EscapeString(across))
	step := RoundStep(y.most - y.least)
	for tick := math.Ceil(y.least / step); tick*step <= y.most; tick++ {
		put(`<path d="M%v %[2]vH%v" stroke="#ddd"/><text x="%v" y="%[2]v" dy="4" text-anchor="end">%[5]s</text>`,
			x.from, y.at(tick*step), x.to, x.from-6, label(tick*step))
	}
	for i, line := range lines {
		put(`<text x="%d" y="34" fill="%s">■ %s</text>`, left+90*i, colour(i), html.EscapeString(line.Name))
		if len(line.Points) == 0 {
			continue
		}
		first, last := line.Points[0], line.Points[len(line.Points)-1]
		fmt.Fprintf(&svg, `<path fill="none" stroke-width="2" stroke="%s" d="M%v %v`, colour(i),
			x.at(place(first)), y.at(first.Y))
		for _, p := range line.Points[1:] {
			fmt.Fprintf(&svg, "H%vV%v", x.at(place(p)), y.at(p.Y))
		}
		put(`"/><circle cx="%v" cy="%v" r="3" fill="%s"/>`, x.at(place(last)), y.at(last.Y), colour(i))
	}
	return svg.String() + "</svg>"
}
