// Package decimal reads costs exactly, and scales them to whole numbers.
package decimal

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// MaxTotal is the most that the scaled costs may add up to. Up to it, every sum is exact as a float64 too.
const MaxTotal = 1 << 53

// Why a text or a list of costs is refused.
var (
	ErrSyntax    = errors.New("not a number")
	ErrNegative  = errors.New("negative")
	ErrNotFinite = errors.New("not finite")
	ErrTotal     = errors.New("the costs add up to more than the limit of 2^53")
)

// Decimal is the non-negative number digits × 10^exponent, with no trailing zero in digits.
type Decimal struct {
	digits   uint64
	exponent int32
}

// Whole returns n as a Decimal.
func Whole(n uint64) Decimal { return normal(n, 0) }

func normal(digits uint64, exponent int) Decimal {
	if digits == 0 {
		return Decimal{}
	}
	for ; digits%10 == 0; digits /= 10 {
		exponent++
	}
	return Decimal{digits, int32(exponent)}
}

// FromFloat returns the shortest decimal that reads back as x, so 0.1 is exactly a tenth.
func FromFloat(x float64) (Decimal, error) {
	if x >= 0 && x <= MaxTotal && x == math.Trunc(x) {
		return Whole(uint64(x)), nil
	}
	return Parse(strconv.FormatFloat(x, 'e', -1, 64))
}

// Parse reads forms such as 12, +0.5, .5 and 1e-3.
func Parse(text string) (Decimal, error) {
	if d, isShort := parseShort(text); isShort {
		return d, nil
	}
	text, negative := strings.CutPrefix(strings.ToLower(text), "-")
	if !negative {
		text = strings.TrimPrefix(text, "+")
	}
	if text == "nan" || text == "inf" || text == "infinity" {
		return Decimal{}, ErrNotFinite
	}
	mantissa, power, hasPower := strings.Cut(text, "e")
	exponent := 0
	if hasPower {
		const maxExponent = 999
		var err error
		exponent, err = strconv.Atoi(power)
		if err != nil || exponent > maxExponent || exponent < -maxExponent {
			return Decimal{}, ErrSyntax
		}
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	all := whole + fraction
	if all == "" || strings.Trim(all, "0123456789") != "" {
		return Decimal{}, ErrSyntax
	}
	significant := strings.TrimRight(all, "0")
	exponent += len(all) - len(significant) - len(fraction)
	significant = strings.TrimLeft(significant, "0")
	if significant == "" {
		return Decimal{}, nil
	}
	if negative {
		return Decimal{}, ErrNegative
	}
	// Digits past these never fit MaxTotal. A final 1 stands for them, so that Scale knows that it rounds.
	const maxDigits = 18
	if len(significant) > maxDigits {
		exponent += len(significant) - maxDigits
		significant = significant[:maxDigits-1] + "1"
	}
	digits, err := strconv.ParseUint(significant, 10, 64)
	return normal(digits, exponent), err
}

// parseShort reads a few digits, perhaps with a point among them, as nearly all numbers are.
func parseShort(text string) (d Decimal, isShort bool) {
	const longest = 18
	digits, exponent := uint64(0), 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case i == longest:
			return d, false
		case c-'0' <= 9:
			digits = 10*digits + uint64(c-'0')
		case c == '.' && exponent == 0 && i+1 < len(text):
			exponent = i + 1 - len(text)
		default:
			return d, false
		}
	}
	return normal(digits, exponent), text != ""
}

// IsZero reports whether d is 0.
func (d Decimal) IsZero() bool { return d.digits == 0 }

// Places returns how many digits d has after its point.
func (d Decimal) Places() int { return max(-int(d.exponent), 0) }

// Float returns about d.
func (d Decimal) Float() float64 { return float64(d.digits) * math.Pow10(int(d.exponent)) }

// Int returns d if it is a whole number no larger than MaxTotal.
func (d Decimal) Int() (int64, bool) {
	n := d.scaled(0)
	return n, d.exponent >= 0 && n <= MaxTotal
}

// scaled returns d × 10^places, rounded to the nearest, or something above MaxTotal.
func (d Decimal) scaled(places int) int64 {
	n, shift := d.digits, int(d.exponent)+places
	for ; shift > 0 && n > 0 && n <= MaxTotal; shift-- {
		n *= 10
	}
	for ; shift < -1 && n > 0; shift++ {
		n /= 10
	}
	if shift == -1 {
		n = (n + 5) / 10
	}
	return int64(min(n, MaxTotal+1))
}

// Scale is the number of decimal places that a unit of scaled cost stands for.
type Scale int

// ToUnits scales costs to whole numbers. If their total would pass MaxTotal, it
// rounds them to as many places as fit, and says so.
func ToUnits(costs []Decimal) (units []int64, scale Scale, rounded bool, err error) {
	needed, fitting := 0, math.MaxInt
	for _, cost := range costs {
		needed = max(needed, -int(cost.exponent))
		if cost.digits > 0 {
			const digitsInMaxTotal = 16
			fitting = min(fitting, digitsInMaxTotal-1-int(cost.exponent))
		}
	}
	units = make([]int64, len(costs))
	for places := max(min(needed, fitting), 0); places >= 0; places-- {
		var total int64
		for i := 0; i < len(costs) && total <= MaxTotal; i++ {
			units[i] = costs[i].scaled(places)
			total += units[i]
		}
		if total <= MaxTotal {
			return units, Scale(places), places < needed, nil
		}
	}
	return nil, 0, false, ErrTotal
}

// Format writes units as an exact decimal, with no trailing zeros.
func (s Scale) Format(units int64) string {
	digits := strconv.FormatInt(units, 10)
	digits = strings.Repeat("0", max(int(s)+1-len(digits), 0)) + digits
	point := len(digits) - int(s)
	return strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
}

// Decimal returns units as a Decimal.
func (s Scale) Decimal(units int64) Decimal { return normal(uint64(units), -int(s)) }

// Float returns the float64 nearest to units.
func (s Scale) Float(units int64) float64 {
	x, _ := strconv.ParseFloat(s.Format(units), 64) // Format writes only finite numbers
	return x
}

// Floor returns the most units, up to about MaxTotal, that are no more than d.
func (s Scale) Floor(d Decimal) int64 {
	for ; int(d.exponent)+int(s) < 0; d.exponent++ {
		d.digits /= 10
	}
	return d.scaled(int(s))
}

// Nearest returns the units, up to about MaxTotal, that are nearest to d.
func (s Scale) Nearest(d Decimal) int64 { return d.scaled(int(s)) }

// Rat returns d as a fraction.
func (d Decimal) Rat() *big.Rat {
	if whole, isWhole := d.Int(); isWhole {
		return new(big.Rat).SetInt64(whole)
	}
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(d.exponent, -d.exponent))), nil))
	if d.exponent < 0 {
		power.Inv(power)
	}
	return power.Mul(power, new(big.Rat).SetUint64(d.digits))
}

// Ceil returns the fewest units, up to about MaxTotal, that are no less than a fraction of 0 or more.
func (s Scale) Ceil(amount *big.Rat) int64 {
	_, above := s.Around(amount)
	return above
}

// Around returns the units next below and above a fraction of 0 or more, up to about MaxTotal. They are equal if it is
// a whole number of units.
func (s Scale) Around(amount *big.Rat) (below, above int64) {
	if s != 0 {
		amount = new(big.Rat).Quo(amount, s.Decimal(1).Rat())
	}
	whole, rest := amount.Num(), 0
	if !amount.IsInt() {
		whole, rest = new(big.Int).Quo(whole, amount.Denom()), 1
	}
	if !whole.IsInt64() || whole.Int64() > MaxTotal {
		return MaxTotal + 1, MaxTotal + 1
	}
	return whole.Int64(), whole.Int64() + int64(rest)
}

// Hundredth returns a text that Parse accepts, divided by 100.
func Hundredth(text string) string {
	mantissa, power, _ := strings.Cut(strings.ToLower(text), "e")
	exponent, _ := strconv.Atoi(power) // none is 0
	return mantissa + "e" + strconv.Itoa(exponent-2)
}
