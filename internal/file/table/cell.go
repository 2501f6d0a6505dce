package table

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/minic-solver/minic/internal/problem/decimal"
)

// Mark reads a cell that says whether a set covers an element.
func Mark(cell string) (covers, isMark bool) {
	if len(cell) == 1 && cell[0]-'0' < 2 {
		return cell == "1", true
	}
	switch strings.ToLower(strings.TrimSuffix(cell, "\ufe0f")) { // that asks for an emoji's look
	case "+", "++", "+++", "++++":
		return true, true
	case "x", "yes", "y", "true", "t", "×", "✓", "✔", "✅", "☑", "☒", "√", "●", "•", "ja", "oui", "sí", "wahr", "vrai":
		return true, true
	case "", "no", "n", "false", "f", "-", "–", "—", "❌", "✗", "✘", "☐", "○", "nein", "non", "falsch", "faux":
		return false, true
	}
	if len(cell) > len("1.") && cell[0]-'0' < 2 && strings.ContainsAny(cell[1:2], ".,") {
		number, err := decimal.Parse(strings.Replace(cell, ",", ".", 1))
		return number == decimal.Whole(1), err == nil && (number == decimal.Whole(1) || number == decimal.Whole(0))
	}
	return false, false
}

// IsCross reports whether a cell is a mark that some people mean as yes and others, beside ticks, as no.
func IsCross(cell string) bool { return cell == "x" || cell == "X" || cell == "×" }

// IsTick reports whether a cell is a tick.
func IsTick(cell string) bool { return len(cell) >= 3 && strings.ContainsAny(cell, "✓✔✅√") }

// IsOutOfReach reports whether a cell stands for no distance at all.
func IsOutOfReach(cell string) bool {
	if cell != "" && cell[0]-'0' <= 9 {
		return false
	}
	switch strings.ToLower(cell) {
	case "", "-", "–", "—", "inf", "infinity", "∞", "na", "n/a", "nan", "null":
		return true
	}
	return false
}

// Unit is that of a distance or of a time. The zero value is none.
type Unit struct {
	Name   string
	Size   float64 // in metres or in seconds
	IsTime bool
}

// Seconds is the unit of a time that is written as h:mm.
var Seconds = Unit{"s", 1, true}

// Clock spells that unit where the way of writing matters: plain numbers beside such a time may well be minutes.
const Clock = "h:mm"

// UnitOf knows a unit by its symbol or its name.
func UnitOf(word string) (Unit, bool) {
	switch strings.ToLower(word) {
	case "km", "kms", "kilometre", "kilometres", "kilometer", "kilometers":
		return Unit{"km", 1000, false}, true
	case "m", "metre", "metres", "meter", "meters":
		return Unit{"m", 1, false}, true
	case "mi", "mile", "miles":
		return Unit{"mi", 1609.344, false}, true
	case "nmi":
		return Unit{"nmi", 1852, false}, true
	case "ft", "foot", "feet":
		return Unit{"ft", 0.3048, false}, true
	case "ms", "millis", "milliseconds":
		return Unit{"ms", 0.001, true}, true
	case Clock, "s", "sec", "secs", "second", "seconds":
		return Seconds, true
	case "min", "mins", "minute", "minutes":
		return Unit{"min", 60, true}, true
	case "h", "hr", "hrs", "hour", "hours":
		return Unit{"h", 3600, true}, true
	}
	return Unit{}, false
}

// CutUnit splits a cell such as "5 km" into its number and its unit. A time such as 1:30 or 0:01:30.5 comes back in
// seconds.
func CutUnit(cell string) (number string, unit Unit) {
	if cell == "" || cell[0]-'0' > 9 && cell[0] != '.' {
		return cell, Unit{}
	}
	if last := cell[len(cell)-1]; last-'0' > 9 {
		number = strings.TrimRightFunc(cell, unicode.IsLetter)
		if unit, known := UnitOf(cell[len(number):]); known {
			return strings.TrimSpace(number), unit
		}
	} else if hours, rest, isClock := strings.Cut(cell, ":"); isClock {
		minutes, seconds, _ := strings.Cut(rest, ":")
		seconds, fraction, _ := strings.Cut(strings.Replace(cmp.Or(seconds, "00"), ",", ".", 1), ".")
		if len(hours) < 7 && len(minutes) == 2 && len(seconds) == 2 && minutes < "60" && seconds < "60" &&
			isDigits(hours+minutes+seconds+fraction) {
			whole := func(digits string) int64 { n, _ := strconv.ParseInt(digits, 10, 64); return n }
			// The last zeros keep the fraction from passing for a group of thousands.
			return fmt.Sprintf("%d.%s0000", 3600*whole(hours)+60*whole(minutes)+whole(seconds), fraction), Seconds
		}
	}
	return cell, Unit{}
}

// Estimate returns the size of a cell's number, under a guess at its notation. It serves to judge a table, never to
// read it.
func (r Row) Estimate(column int) (value float64, isNumber bool) {
	number := r.stored(column).number
	if number == "" {
		cell, _ := CutUnit(r.Cell(column))
		cell, _ = cutCurrency(cell)
		number, isNumber = plain(cell, '.')
		if !isNumber {
			number, _ = plain(cell, ',')
		}
	}
	value, err := strconv.ParseFloat(number, 64)
	return value, err == nil
}
