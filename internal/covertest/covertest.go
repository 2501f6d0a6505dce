// Package covertest makes seeded problems for tests, and solves small ones by brute force.
package covertest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Random returns a generator for one case of a seeded test.
func Random(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1978)) }

// Seeds returns how many of a test's n cases to run: a fifth with -short, which suits the slow race detector.
func Seeds(n int) int {
	if testing.Short() {
		return n / 5
	}
	return n
}

// Costs returns n costs of a kind chosen at random: all equal, full of ties,
// with zeros, spread out, huge and nearly equal, or of two scales.
func Costs(random *rand.Rand, n int) []int64 {
	kinds := []func() int64{
		func() int64 { return 1 },
		func() int64 { return 1 + random.Int64N(3) },
		func() int64 { return random.Int64N(4) },
		func() int64 { return 1 + random.Int64N(100) },
		func() int64 { return 1 << random.IntN(40) },
		func() int64 { return 1e12 + random.Int64N(3) },
		func() int64 { return 1 + random.Int64N(9) + 1e9*(random.Int64N(6)/5) },
	}
	costs, kind := make([]int64, n), kinds[random.IntN(len(kinds))]
	for i := range costs {
		costs[i] = kind()
	}
	return costs
}

// Matrix returns a problem with up to so many rows and columns and no empty
// row. It often has equal rows and equal columns.
func Matrix(random *rand.Rand, maxRows, maxCols int) *matrix.Matrix {
	rows, cols := 1+random.IntN(maxRows), 1+random.IntN(maxCols)
	if random.IntN(4) > 0 {
		rows, cols = maxRows-rows/3, maxCols-cols/3
	}
	twins := random.IntN(3) * (cols / 8)
	least := 1 + random.IntN(3)
	spread := 1 + random.IntN(max(cols/4, 1))
	var lists matrix.Lists
	for row := range rows {
		if row > 0 && random.IntN(12) == 0 {
			lists.Add(lists.At(int32(random.IntN(row)))...)
			continue
		}
		for range least + random.IntN(spread) {
			col := random.IntN(cols - twins)
			lists.Push(int32(col))
			if col < twins {
				lists.Push(int32(cols - 1 - col))
			}
		}
		lists.Close()
	}
	return matrix.FromRows(lists, Costs(random, cols))
}

// EachCover visits every cover of a matrix of few columns, as a bit a column, with its cost.
func EachCover(m *matrix.Matrix, visit func(cols uint64, cost int64)) {
	rows := RowMasks(m)
subsets:
	for cols := range uint64(1) << m.NumCols() {
		for _, row := range rows {
			if row&cols == 0 {
				continue subsets
			}
		}
		visit(cols, m.CostOf(Columns(cols)))
	}
}

// RowMasks returns each row of a matrix of up to 64 columns as a bit a column.
func RowMasks(m *matrix.Matrix) []uint64 {
	rows := make([]uint64, m.NumRows())
	for row := range rows {
		rows[row] = Mask(m.Rows.At(int32(row)))
	}
	return rows
}

// Mask returns columns as a bit each.
func Mask[T int | int32](cols []T) uint64 {
	var mask uint64
	for _, col := range cols {
		mask |= 1 << col
	}
	return mask
}

// Columns undoes Mask.
func Columns(mask uint64) []int32 {
	var cols []int32
	for col := int32(0); mask>>col != 0; col++ {
		if mask>>col&1 == 1 {
			cols = append(cols, col)
		}
	}
	return cols
}

// NoCover is what Optimum returns for a problem that has none.
const NoCover = math.MaxInt64

// Optimum returns the least cost of a cover of a matrix of up to 64 columns.
// It tries every column of the first open row, and knows no bound but the best cost so far.
func Optimum(m *matrix.Matrix) int64 {
	_, cost := cheapest(m)
	return cost
}

// OptimalCover returns a cover that costs the Optimum.
func OptimalCover(m *matrix.Matrix) []int32 {
	cover, _ := cheapest(m)
	return Columns(cover)
}

func cheapest(m *matrix.Matrix) (cover uint64, best int64) {
	rows, best := RowMasks(m), NoCover
	var extend func(row int, taken, barred uint64, cost int64)
	extend = func(row int, taken, barred uint64, cost int64) {
		for row < len(rows) && rows[row]&taken != 0 {
			row++
		}
		if cost >= best {
			return
		}
		if row == len(rows) {
			cover, best = taken, cost
			return
		}
		for _, col := range m.Rows.At(int32(row)) {
			if barred>>col&1 == 0 {
				extend(row+1, taken|1<<col, barred, cost+m.Cost[col])
				barred |= 1 << col
			}
		}
	}
	extend(0, 0, 0, 0)
	return cover, best
}

// DataFile returns the path of a benchmark file in ../shared/data beside the
// checkout, and skips the test if it is not there.
func DataFile(t testing.TB, name string) string {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(here), "..", "..", "..", "shared", "data", name)
	if _, err := os.Stat(path); err != nil {
		t.Skip("the benchmark data is not beside the checkout")
	}
	return path
}

// Sparse returns a problem of so many columns with short rows, many of them
// pairs. The columns of a row lie within reach of one another.
func Sparse(random *rand.Rand, cols, reach int) *matrix.Matrix {
	var rows matrix.Lists
	longest := 2 + random.IntN(3)
	for range cols + random.IntN(2*cols) {
		first := random.IntN(cols)
		rows.Push(int32(first))
		for range 1 + random.IntN(longest-1) {
			rows.Push(int32((first + 1 + random.IntN(reach)) % cols))
		}
		rows.Close()
	}
	return matrix.FromRows(rows, Costs(random, cols))
}

// Program returns the path of another tool, or skips the test. With MINIC_REQUIRE_TOOLS set, it fails instead.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		lack(t, err)
	}
	return path
}

// Python is Program for the first python3 on the path, which must be able to run a check, such as an import.
func Python(t testing.TB, check string) string {
	t.Helper()
	path := Program(t, "python3")
	printed, err := exec.CommandContext(t.Context(), path, "-c", check).CombinedOutput()
	if err != nil {
		lack(t, fmt.Errorf("python3 cannot %s: %w\n%s", check, err, printed))
	}
	return path
}

func lack(t testing.TB, reason error) {
	t.Helper()
	if os.Getenv("MINIC_REQUIRE_TOOLS") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Uniform returns a matrix of unit costs, in which each entry is there by some chance. No row is empty.
func Uniform(random *rand.Rand, rows, cols int, chance float64) *matrix.Matrix {
	var lists matrix.Lists
	for range rows {
		for col := range int32(cols) {
			if random.Float64() < chance {
				lists.Push(col)
			}
		}
		lists.Add(random.Int32N(int32(cols)))
	}
	return matrix.FromRows(lists, slices.Repeat([]int64{1}, cols))
}
