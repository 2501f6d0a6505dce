package text

import (
	"bytes"
	"compress/gzip"
	"io"
	"slices"
	"strings"
	"testing"
)

func TestNamesSurviveEachKindOfQuoting(t *testing.T) {
	for _, name := range []string{
		"plain", " outer ", `"quoted"`, "=1+1", "'tis", "a\x1b[2Jb", "two words", "a\u202eb", "é",
	} {
		if IsUnsafe(Quote(name)+Cell(name)+JSON(name)+Visible(name)) || Unquote(Quote(name)) != name ||
			FromCell(Cell(name)) != name {
			t.Errorf("%q is written as %q and %q", name, Quote(name), Cell(name))
		}
	}
}

func TestEncodingsAndLineEndsGiveTheSameLines(t *testing.T) {
	var zipped bytes.Buffer
	packer := gzip.NewWriter(&zipped)
	if _, err := io.WriteString(packer, "é\nb"); err != nil || packer.Close() != nil {
		t.Fatal(err)
	}
	for _, content := range []string{
		"é\n\nb\n", "\ufeffé\r\nb", "é\rb\r", "\xe9\nb", "\xff\xfe\xe9\x00\n\x00b\x00", zipped.String(),
	} {
		var lines []string
		err := EachLine(t.Context(), "file", strings.NewReader(content), func(_ int, line string) error {
			lines = append(lines, line)
			return nil
		})
		if err != nil || !slices.Equal(lines, []string{"é", "b"}) {
			t.Errorf("%q gives %q and %v", content, lines, err)
		}
	}
}
