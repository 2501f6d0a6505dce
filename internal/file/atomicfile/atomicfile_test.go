package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestFailureLeavesTheEarlierFile(t *testing.T) {
	folder := t.TempDir()
	path, full := filepath.Join(folder, "answer"), errors.New("disk full")
	write := func(content string, failure error) error {
		return Write(path, func(out io.Writer) error {
			_, err := io.WriteString(out, content)
			return errors.Join(err, failure)
		})
	}
	if err := write("first", nil); err != nil {
		t.Fatal(err)
	}
	if err := write(string(make([]byte, 1<<20)), full); !errors.Is(err, full) {
		t.Errorf("error %v", err)
	}
	content, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(folder); string(content) != "first" || len(files) != 1 {
		t.Errorf("%d files, and %d bytes", len(files), len(content))
	}
}

func TestWritesThroughALinkAndKeepsTheMode(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, []byte("old"), 0o600), os.Symlink(target, link)); err != nil {
		t.Skip(err)
	}
	before, _ := os.Stat(target)
	if err := Write(link, func(io.Writer) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if after, _ := os.Stat(target); after.Size() != 0 || after.Mode() != before.Mode() {
		t.Errorf("size %d, mode %v", after.Size(), after.Mode())
	}
}
