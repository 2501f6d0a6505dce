package decimal

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"
)

func TestToUnits(t *testing.T) {
	for _, test := range []struct {
		costs, want string
		rounded     bool
		err         error
	}{
		{costs: "0.1 0.2 0.30 1e2 +.5 0 -0 5.", want: "0.1 0.2 0.3 100 0.5 0 0 5"},
		{costs: "9007199254740991 1", want: "9007199254740991 1"},
		{costs: "900719925474099.1", want: "900719925474099.1"},
		{costs: "1e-30 3e-30", want: "0.000000000000000000000000000001 0.000000000000000000000000000003"},
		{costs: "0.30000000000000004 1", want: "0.3 1", rounded: true},
		{costs: "0.6666666666666666666666666 1", want: "0.666666666666667 1", rounded: true},
		{costs: "1.00000000000000000000001", want: "1", rounded: true},
		{costs: "9007199254740992 1", err: ErrTotal},
		{costs: "1e400", err: ErrTotal},
	} {
		var costs []Decimal
		for text := range strings.FieldsSeq(test.costs) {
			cost, err := Parse(text)
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			costs = append(costs, cost)
		}
		units, scale, rounded, err := ToUnits(costs)
		var got []string
		for _, cost := range units {
			got = append(got, scale.Format(cost))
		}
		if !slices.Equal(got, strings.Fields(test.want)) || rounded != test.rounded || !errors.Is(err, test.err) {
			t.Errorf("%s: got %v, rounded %v, error %v", test.costs, got, rounded, err)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]error{
		"-1": ErrNegative, "-1e-9": ErrNegative, "NaN": ErrNotFinite, "-Inf": ErrNotFinite,
		"": ErrSyntax, ".": ErrSyntax, "1,5": ErrSyntax, "1.2.3": ErrSyntax, "0x10": ErrSyntax, "1_0": ErrSyntax,
		"1e": ErrSyntax, "-+1": ErrSyntax,
	} {
		if _, err := Parse(text); !errors.Is(err, want) {
			t.Errorf("%q: error %v, want %v", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"0.1", "12e-3", "+007.50", "123456789012345678901234567890e-20"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		cost, err := Parse(text)
		if err != nil {
			return
		}
		units, scale, rounded, err := ToUnits([]Decimal{cost})
		if err != nil {
			return
		}
		want, _ := new(big.Rat).SetString(text)
		got, _ := new(big.Rat).SetString(scale.Format(units[0]))
		if want == nil || (got.Cmp(want) != 0) != rounded {
			t.Errorf("%q became %v, rounded %v", text, got, rounded)
		}
	})
}
