package table

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/minic-solver/minic/internal/file/doubt"
)

// Notation reads numbers as spreadsheets show them: 1234.5, 1234,5, 1,234.5, 1.234,5, 1 234,5 or $1,234.50.
// Only a form such as 1,234 or 1.234 has two meanings, and is settled by the other numbers of its file.
type Notation struct {
	Mark byte // the decimal mark, if it was given

	semicolons           bool
	seenPoint, seenComma bool
	currency             string
	unit                 *Unit
}

// Notation returns a notation that has learnt from some columns of the head.
func (t *Table) Notation(mark byte, columns ...int) *Notation {
	n := &Notation{Mark: mark, semicolons: t.Separator == ';'}
	for _, row := range t.Head {
		for _, column := range columns {
			n.learn(row, column)
		}
	}
	return n
}

// learn takes nothing from a stored number, which has no notation.
func (n *Notation) learn(row Row, column int) {
	number, unit := CutUnit(row.Cell(column))
	if row.stored(column).number != "" || unit == Seconds {
		return
	}
	number, _ = cutCurrency(number)
	_, withPoint := plain(number, '.')
	_, withComma := plain(number, ',')
	n.seenPoint, n.seenComma = n.seenPoint || withPoint && !withComma, n.seenComma || withComma && !withPoint
}

// IsNumber reports whether a cell holds a number, in any notation.
func IsNumber(cell string) bool {
	number, _ := cutCurrency(cell)
	_, withPoint := plain(number, '.')
	_, withComma := plain(number, ',')
	return withPoint || withComma
}

// Amount returns a cell's number with a decimal point and nothing else, and its unit. What is no number comes back as
// it is.
func (n *Notation) Amount(row Row, column int) (string, Unit, error) {
	cell := row.Cell(column)
	if number := row.stored(column).number; number != "" || isDigits(cell) {
		return cmp.Or(number, cell), Unit{}, nil
	}
	point := strings.IndexByte(cell, '.')
	if point > 0 && n.Mark != ',' && len(cell)-point != len(".000") && isDigits(cell[:point]) &&
		isDigits(cell[point+1:]) {
		return cell, Unit{}, nil
	}
	number, unit := CutUnit(cell)
	if unit == Seconds && strings.Contains(cell, ":") {
		return number, unit, nil
	}
	number, err := n.Plain(number)
	return number, unit, cmp.Or(row.Fault(column), err)
}

// Share returns the fraction that a cell such as 30% stands for, and reports whether it is such a cell.
func (n *Notation) Share(row Row, column int) (fraction string, isShare bool, err error) {
	if stored := row.stored(column); stored.isPercent {
		return stored.number, true, nil
	}
	digits, isShare := strings.CutSuffix(row.Cell(column), "%")
	if !isShare {
		return "", false, nil
	}
	digits, err = n.Plain(strings.TrimSpace(digits))
	return digits + "e-2", true, err
}

// KeepUnit fails if a cell's unit is not that of the cells before it.
func (n *Notation) KeepUnit(unit Unit, cell string) error {
	if n.unit == nil {
		n.unit = &unit
	}
	if unit != *n.unit {
		return fmt.Errorf("expected all the amounts in one unit, found %q", cell)
	}
	return nil
}

// Coordinate is Amount for a coordinate. Degrees have the letters of their two sides, such as "NS", and no thousands.
func (n *Notation) Coordinate(row Row, column int, sides string) (string, error) {
	cell := row.Cell(column)
	if number := row.stored(column).number; number != "" {
		return number, nil
	} else if sides == "" {
		return n.Plain(cell)
	}
	number := strings.Replace(strings.Replace(strings.Trim(cell, sides+"° "), ",", ".", 1), "−", "-", 1)
	if strings.Contains(cell, sides[1:]) {
		number = "-" + number
	}
	return number, nil
}

// Plain is Amount for text with no unit.
func (n *Notation) Plain(cell string) (string, error) {
	number, currency := cutCurrency(cell)
	byPoint, withPoint := plain(number, '.')
	byComma, withComma := plain(number, ',')
	if currency != "" && (withPoint || withComma) {
		if n.currency != "" && n.currency != currency {
			return "", fmt.Errorf("expected an amount in %s, as above, found %q", n.currency, cell)
		}
		n.currency = currency
	}
	mark := n.Mark
	switch {
	case mark != 0:
	case !withComma || byPoint == byComma:
		mark = '.'
	case !withPoint, n.seenComma && !n.seenPoint:
		mark = ','
	case !n.seenComma && (n.seenPoint || !n.semicolons && strings.Contains(number, ".")):
		mark = '.'
	default:
		return "", doubt.New(fmt.Sprintf("%q could be %s or %s", cell, byPoint, byComma),
			doubt.To("it is "+byPoint, "--decimal", "point"), doubt.To("it is "+byComma, "--decimal", "comma"))
	}
	switch {
	case mark == '.' && withPoint:
		return byPoint, nil
	case mark == ',' && withComma:
		return byComma, nil
	case withPoint || withComma:
		return "", fmt.Errorf("expected a number with the decimal mark %q, found %q", mark, cell)
	}
	return cell, nil
}

func cutCurrency(cell string) (number, currency string) {
	first, firstSize := utf8.DecodeRuneInString(cell)
	last, lastSize := utf8.DecodeLastRuneInString(cell)
	switch {
	case first == '$' || first >= utf8.RuneSelf && unicode.Is(unicode.Sc, first):
		return strings.TrimSpace(cell[firstSize:]), string(first)
	case last == '$' || last >= utf8.RuneSelf && unicode.Is(unicode.Sc, last):
		return strings.TrimSpace(cell[:len(cell)-lastSize]), string(last)
	}
	return cell, ""
}

// plain reads a number whose decimal mark is given. Its whole part may be in groups of three.
func plain(number string, mark byte) (string, bool) {
	if isDigits(number) {
		return number, number != ""
	}
	sign, exponent := "", ""
	if first, size := utf8.DecodeRuneInString(number); first == '-' || first == '−' {
		sign, number = "-", number[size:]
	} else if first == '+' {
		number = number[size:]
	}
	if at := strings.IndexAny(number, "eE"); at >= 0 {
		number, exponent = number[:at], number[at:]
		if digits := strings.TrimLeft(exponent[1:], "+-"); digits == "" || !isDigits(digits) {
			return "", false
		}
	}
	whole, fraction, hasMark := strings.Cut(number, string(rune(mark)))
	whole, ok := ungroup(whole)
	if !ok || !isDigits(fraction) || whole+fraction == "" {
		return "", false
	}
	if hasMark {
		whole += "."
	}
	return sign + whole + fraction + exponent, true
}

func ungroup(whole string) (string, bool) {
	at := strings.IndexAny(whole, ".,'’ \u00a0\u202f")
	if at < 0 {
		return whole, isDigits(whole)
	}
	divider, _ := utf8.DecodeRuneInString(whole[at:])
	groups := strings.Split(whole, string(divider))
	for _, group := range groups[1:] {
		if len(group) != 3 {
			return "", false
		}
	}
	digits := strings.Join(groups, "")
	return digits, at >= 1 && at <= 3 && whole[0] != '0' && isDigits(digits)
}

func isDigits(word string) bool {
	for i := range len(word) {
		if word[i]-'0' > 9 {
			return false
		}
	}
	return true
}
