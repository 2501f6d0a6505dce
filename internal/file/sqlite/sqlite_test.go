package sqlite_test

import (
	"os"
	"strings"
	"testing"

	"github.com/minic-solver/minic/internal/file/sqlite"
)

// The sample has pages of 512 bytes, and so interior and overflow pages. Row i of 300 has (−3)^(i mod 39), and "ab" i
// times over.
func sample(t testing.TB) []byte {
	content, err := os.ReadFile("testdata/sample.db")
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestEveryRowIsRead(t *testing.T) {
	d, err := sqlite.Open(sample(t))
	if err != nil {
		t.Fatal(err)
	}
	rows, power := 0, int64(1)
	err = d.Each("sample", func(row sqlite.Row) error {
		rows, power = rows+1, -3*power
		if rows%39 == 0 {
			power = 1
		}
		if row.Int(0) != int64(rows) || row.Int(1) != power || row.Text(3) != strings.Repeat("ab", rows) {
			t.Errorf("row %d is %v", rows, row)
		}
		return nil
	})
	if err != nil || rows != 300 {
		t.Errorf("%d rows, and %v", rows, err)
	}
	d, _ = sqlite.Open(sample(t)[:20000])
	if d.Each("sample", func(sqlite.Row) error { return nil }) == nil {
		t.Error("a database that was cut short is read")
	}
}

func FuzzDatabase(f *testing.F) {
	f.Add(sample(f)[:4096])
	f.Fuzz(func(t *testing.T, content []byte) {
		rows := 0
		if d, err := sqlite.Open(content); err == nil {
			_ = d.Each("sample", func(sqlite.Row) error { rows++; return nil }) // most inputs are damaged
		}
		if rows > len(content) {
			t.Errorf("%d rows in %d bytes", rows, len(content))
		}
	})
}
