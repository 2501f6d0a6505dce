package kernel

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"
)

var (
	called   = flag.String("call", "", "the kernel that TestOneCall runs, such as norms32")
	portable = flag.Bool("portable", false, "and whether it is the portable twin")
)

func pick[K any](kernels []K) K {
	if *portable {
		return kernels[len(kernels)-1]
	}
	return kernels[0]
}

func addFloatCalls[T Float](calls map[string]func(), suffix string) {
	const rows, cols = 256, 8
	random, set, terms := rand.New(rand.NewPCG(1, 0)), pick(Available[T]()), make([]Term[T], cols)
	table := randomVector[T](random, rows*cols)
	values := randomVector[T](random, rows)
	other := make([]T, rows)
	ones := slices.Repeat([]T{1}, rows)
	calls["eliminate"+suffix] = func() { set.Eliminate(table, terms, values, other) }
	calls["advance"+suffix] = func() { set.Advance(other, ones, values, table[:rows], 0, 0, 1) }
	calls["extract"+suffix] = func() { set.Extract(values, other, 1, 0) }
	calls["steepest"+suffix] = func() { set.Steepest(values, ones, other, 0.1) }
	calls["norms"+suffix] = func() { set.Norms(table, ones[:cols], other, 1) }
}

// TestOneCall is what an emulator counts the instructions of.
func TestOneCall(t *testing.T) {
	if *called == "" {
		t.Skip("no kernel is named")
	}
	const planes, columns = 8, 128
	k := pick(AvailableBits())
	table := slices.Repeat([]uint32{0x12345678}, planes*columns)
	into := make([]uint32, planes*columns)
	mask := slices.Repeat([]uint32{0x0f0f3355}, planes)
	counts := slices.Repeat([]int32{0, 1}, columns/2)
	places := make([]int32, columns)
	calls := map[string]func(){
		"overlaps": func() { k.Overlaps(table, mask, places) }, "above": func() { k.Above(places, counts, 0) },
		"squeeze": func() { k.Squeeze(into, planes/2, table, mask, counts) },
	}
	addFloatCalls[float32](calls, "32")
	addFloatCalls[float64](calls, "64")
	if calls[*called] == nil {
		t.Fatalf("there is no kernel %q", *called)
	}
	calls[*called]()
}
