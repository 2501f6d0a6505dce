package bound

import (
	"math"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
)

// NewPackedAscent starts from multipliers that already give a fair bound, for a plain matrix so large that
// there is time for few steps. Each row in turn takes its share of the cost that its columns have left,
// and short rows get the larger shares: a row that many columns cover is seldom what makes a cover dear.
func NewPackedAscent(m *matrix.Matrix, meter *work.Meter) *Ascent {
	type purse struct{ left, claims float32 }
	claimOf := func(row int32) float32 {
		size := float32(m.Rows.Size(row))
		return 1 / (size * size * size)
	}
	a, purses := allocateAscent(m.NumRows(), m.NumCols()), matrix.Resize[purse](nil, m.NumCols())
	for col, cost := range m.Cost {
		purses[col].left = max(float32(cost), 1e-3)
	}
	for row := int32(0); int(row) < m.NumRows() && !meter.Stopped(); row++ {
		claim := claimOf(row)
		for _, col := range m.Rows.At(row) {
			purses[col].claims += claim
		}
	}
	for row := int32(0); int(row) < m.NumRows() && !meter.Stopped(); row++ {
		claim, price := claimOf(row), float32(math.MaxFloat32)
		for _, col := range m.Rows.At(row) {
			if share := purses[col].left * claim / max(purses[col].claims, claim); share < price {
				price = share
			}
		}
		price *= 0.999 // so that rounding leaves something for the other rows
		for _, col := range m.Rows.At(row) {
			purses[col] = purse{purses[col].left - price, purses[col].claims - claim}
		}
		a.price[row] = float64(price)
	}
	copy(a.best, a.price)
	meter.Charge(work.For(m.Entries(), 5) + work.For(m.NumRows(), 60))
	if m.NumCols() > 2*m.NumRows() && !meter.Stopped() {
		// Among many columns, each row has one that is nearly as good as any.
		meter.SpendEach(m.Entries(), 2)
		if even := NewAscent(m, nil); total(even.price) > total(a.price) {
			return even
		}
	}
	return a
}
