package table

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/file/text"
)

func TestMain(m *testing.M) { covertest.MainWithRapidSeed(m) }

func TestReadsWhatTheStandardLibraryWrites(t *testing.T) {
	cell := rapid.StringMatching(`[a,;"]([a,;" \n\t]{0,3}[a,;"])?`)
	rapid.Check(t, func(t *rapid.T) {
		records := rapid.SliceOfN(rapid.SliceOfN(cell, 2, 4), 1, 4).Draw(t, "records")
		var written strings.Builder
		writer := csv.NewWriter(&written)
		writer.Comma = rapid.SampledFrom([]rune(Separators)).Draw(t, "separator")
		if err := writer.WriteAll(records); err != nil {
			t.Fatal(err)
		}
		read, err := ReadCSV(text.NewLines(strings.NewReader(written.String())), byte(writer.Comma))
		if err != nil || !slices.EqualFunc(read.Head, records, func(row Row, record []string) bool {
			return slices.Equal(row.Cells, record)
		}) {
			t.Fatalf("read %q as %v, error %v", written.String(), read, err)
		}
	})
}
