package primes

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/logic/internal/cube"
)

func TestAMultiplexerHasItsConsensusAsAPrime(t *testing.T) {
	s := cube.NewSpace(3, nil, 1)
	var cubes cube.Cover
	for _, row := range []string{"11-", "0-1"} {
		c := s.Full.Clone()
		for variable, value := range row {
			if first, _ := s.Bits(variable); value != '-' {
				s.Assign(c, first+int(value-'0'))
			}
		}
		cubes = append(cubes, c)
	}
	for negate, want := range map[bool][]string{false: {"-11", "0-1", "11-"}, true: {"-00", "0-0", "10-"}} {
		found, listed := Of(s, cubes, negate, 10, work.NewMeter(work.Unlimited))
		var got []string
		for _, prime := range found {
			got = append(got, s.InputText(prime))
		}
		slices.Sort(got)
		if !listed || !slices.Equal(got, want) {
			t.Errorf("negated %v: %v, want %v", negate, got, want)
		}
	}
}
