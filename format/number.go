package format

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// number is an exact number of a linear model. Zero is never negative.
type number struct {
	size       decimal.Decimal
	isNegative bool
}

var (
	one = number{size: decimal.Whole(1)}
	// infinity is beyond any total.
	infinity = func() number {
		size, _ := decimal.Parse("1e999")
		return number{size: size}
	}()
)

func parseNumber(word string) (number, error) {
	digits, isNegative := strings.CutPrefix(word, "-")
	size, err := decimal.Parse(digits)
	if errors.Is(err, decimal.ErrNotFinite) && !strings.Contains(strings.ToLower(word), "nan") {
		size, err = infinity.size, nil
	}
	if err != nil {
		return number{}, fmt.Errorf("expected a number, found %s", text.Excerpt(word))
	}
	return number{size: size}.negatedIf(isNegative), nil
}

func (n number) negatedIf(condition bool) number {
	return number{n.size, n.isNegative != condition && !n.size.IsZero()}
}

func (n number) negated() number { return n.negatedIf(true) }

func (n number) isZero() bool { return n.size.IsZero() }

func (n number) isInfinite() bool { return n.size == infinity.size }

func (n number) float() float64 {
	if n.isNegative {
		return -n.size.Float()
	}
	return n.size.Float()
}

func (n number) rat() *big.Rat {
	exact := n.size.Rat()
	if n.isNegative {
		exact.Neg(exact)
	}
	return exact
}

func (n number) plus(other number) number {
	switch {
	case other.isZero() || n.isInfinite():
		return n
	case n.isZero() || other.isInfinite():
		return other
	}
	return fromRat(new(big.Rat).Add(n.rat(), other.rat()), max(n.size.Places(), other.size.Places()))
}

func fromRat(exact *big.Rat, places int) number {
	n, _ := parseNumber(exact.FloatString(places)) // which is a number
	return n
}

// around returns the whole units next below and above the number.
func (n number) around(scale decimal.Scale) (below, above int64) {
	below = scale.Floor(n.size)
	above = below
	if scale.Decimal(below) != n.size {
		above++
	}
	if n.isNegative {
		return -above, -below
	}
	return below, above
}

// Writers of models print a third as 0.3333333333. A number with so many places, which agrees to its last digit with a
// fraction of a small denominator, is taken for that fraction.
const leastRoundedPlaces, mostDenominator = 8, 1000

// denominator returns that of the fraction that the number was rounded from, or 0 if there is none. It is 1 for a
// number that is too short to have been rounded.
func (n number) denominator() int64 {
	places, size := n.size.Places(), n.size.Float()
	if places < leastRoundedPlaces {
		return 1
	}
	const noise = 4e-16 // relative, of a float64 that was printed in full
	tolerance := max(math.Pow10(-places), noise*size)
	for denominator := 1.0; denominator <= mostDenominator && size > 1e5*tolerance; denominator++ {
		if math.Abs(size*denominator-math.Round(size*denominator)) < tolerance*denominator {
			return int64(denominator)
		}
	}
	return 0
}

// times multiplies the number, or the fraction that it was rounded from, by a multiple of its denominator.
func (n number) times(factor int64) number {
	if n.isInfinite() {
		return n
	}
	places := n.size.Places()
	if places >= leastRoundedPlaces {
		places = 0
	}
	return fromRat(new(big.Rat).Mul(n.rat(), big.NewRat(factor, 1)), places)
}
