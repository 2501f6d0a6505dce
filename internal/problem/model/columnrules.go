package model

import (
	"errors"
	"math/big"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/decimal"
)

// Cap limits the chosen sets' total of a column in their table.
type Cap struct {
	Column string
	Most   *big.Rat
}

// Groups limits how many sets are chosen among those with each value of a column.
type Groups struct {
	Column      string
	Least, Most int64
}

func cutColumn(text string) (column, limit string) {
	at := strings.LastIndexByte(text, '=')
	return strings.TrimSpace(text[:max(at, 0)]), strings.TrimSpace(text[at+1:])
}

// ParseCap reads a form such as hours=16.
func ParseCap(text string) (Cap, error) {
	column, limit := cutColumn(text)
	most, err := decimal.Parse(limit)
	if column == "" || err != nil {
		return Cap{}, errors.New("expected a column and its most, such as hours=16 or sets=5")
	}
	return Cap{column, most.Rat()}, nil
}

// ParseGroups reads the forms base=2, base=1..2 and base=1.., which has no most.
func ParseGroups(text string) (Groups, error) {
	column, limits := cutColumn(text)
	from, to, isRange := strings.Cut(limits, "..")
	switch {
	case !isRange:
		from, to = "0", from
	case strings.TrimSpace(to) == "":
		to = strconv.FormatInt(matrix.NoMost, 10)
	}
	least, errLeast := strconv.ParseUint(strings.TrimSpace(from), 10, 31)
	most, errMost := strconv.ParseUint(strings.TrimSpace(to), 10, 63)
	if column == "" || errLeast != nil || errMost != nil || least > most {
		return Groups{}, errors.New("expected a column and a number of sets, such as base=1 or base=1..2")
	}
	return Groups{column, int64(least), int64(most)}, nil
}
