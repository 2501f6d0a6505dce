package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/xuri/nfp"
)

// display is what matters of a cell's number format: whether the number is a time, a date, a percentage, or a code
// with leading zeros. The zero value shows the number as it is stored, unrounded.
type display struct {
	clock, date, percent bool
	pattern              []nfp.Token // of zeros and literal text
}

// builtInDisplay knows the formats that ECMA-376 gives fixed numbers.
func builtInDisplay(id int) display {
	// East Asian and Thai. A few of the dates are times in some countries; as dates they are refused, and never
	// misread.
	isLocalClock := id == 32 || id == 33 || id >= 75 && id <= 80
	isLocalDate := !isLocalClock && (id >= 27 && id <= 36 || id >= 50 && id <= 58 || id >= 71 && id <= 81)
	return display{
		date:    id >= 14 && id <= 17 || id == 22 || isLocalDate,
		clock:   id >= 18 && id <= 22 || id >= 45 && id <= 47 || isLocalClock,
		percent: id == 9 || id == 10,
	}
}

func displayOf(code string) (d display) {
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code)
	if len(sections) == 0 {
		return d
	}
	zeros, isCode, months := 0, true, false
	for _, token := range sections[0].Items {
		switch letters := strings.ToLower(token.TValue); token.TType {
		case nfp.TokenTypeElapsedDateTimes:
			d.clock = true
		case nfp.TokenTypeDateTimes:
			d.clock = d.clock || strings.ContainsAny(letters, "hs")
			d.date = d.date || strings.ContainsAny(letters, "dy")
			months = months || strings.HasPrefix(letters, "m")
		case nfp.TokenTypeZeroPlaceHolder:
			zeros += len(letters)
		case nfp.TokenTypePercent:
			d.percent, isCode = true, false
		case nfp.TokenTypeLiteral:
		default:
			isCode = false
		}
	}
	d.date = d.date || months && !d.clock
	if isCode && zeros > 1 {
		d.pattern = sections[0].Items
	}
	return d
}

// show returns the text of a stored number, and whether it is still a number. Day 0 is the epoch.
func (d display) show(number float64, plain string, epoch time.Time) (string, bool) {
	const secondsPerDay, lastDay = 86_400, 2_958_465
	switch inRange := number >= 0 && number <= lastDay; {
	case d.date && inRange:
		layout := time.DateOnly
		if d.clock {
			layout = time.DateTime
		}
		return time.Unix(epoch.Unix()+int64(math.Round(number*secondsPerDay)), 0).UTC().Format(layout), false
	case d.clock && inRange:
		thousandths := int64(math.Round(number * secondsPerDay * 1000))
		seconds := thousandths / 1000
		return strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d.%03d", seconds/3600, seconds/60%60, seconds%60,
			thousandths%1000), ".000"), false
	case d.pattern != nil && isDigits(plain):
		return d.fill(plain), true
	}
	return plain, true
}

// fill puts digits in place of the pattern's zeros, from the right. The first run of zeros takes all that are left.
func (d display) fill(digits string) (shown string) {
	first := slices.IndexFunc(d.pattern, func(token nfp.Token) bool {
		return token.TType == nfp.TokenTypeZeroPlaceHolder
	})
	for i, token := range slices.Backward(d.pattern) {
		part := token.TValue
		if token.TType == nfp.TokenTypeZeroPlaceHolder {
			cut := max(len(digits)-len(part), 0)
			if i == first {
				cut = 0
			}
			part, digits = part[min(len(digits)-cut, len(part)):]+digits[cut:], digits[:cut]
		}
		shown = part + shown
	}
	return strings.TrimSpace(shown)
}

// readStyles returns the display of each style of cell.
func (w *workbook) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	return each(w, part, "styleSheet", func(styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}) {
		custom := map[int]display{}
		for _, f := range styles.Formats {
			custom[f.ID] = displayOf(f.Code)
		}
		for _, style := range styles.Cells {
			d, isCustom := custom[style.ID]
			if !isCustom {
				d = builtInDisplay(style.ID)
			}
			w.displays = append(w.displays, d)
		}
	})
}
