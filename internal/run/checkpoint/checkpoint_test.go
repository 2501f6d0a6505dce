package checkpoint_test

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// FuzzLoad gives any body a right checksum. Whatever is then accepted must resume to a cover.
func FuzzLoad(f *testing.F) {
	m := covertest.Affine(covertest.Random(1), 2)
	stopped, cancel := context.WithCancel(f.Context())
	cancel()
	run.Solve(stopped, m, run.Config{Threads: 1, Save: func(state func() *checkpoint.State, _ bool) {
		body, _ := json.Marshal(state())
		f.Add(body)
	}})
	path := filepath.Join(f.TempDir(), "saved")
	f.Fuzz(func(t *testing.T, body []byte) {
		if err := os.WriteFile(path,
			fmt.Appendf(nil, "minic checkpoint 1 problem %x\n%s\n", sha256.Sum256(body), body), 0o600); err != nil {
			t.Fatal(err)
		}
		if state, err := (&checkpoint.File{Path: path, Problem: "problem", Matrix: m}).Load(); err == nil {
			if cover, _ := run.Solve(t.Context(), m, run.Config{Threads: 1, Resume: state}); !m.IsCover(cover) {
				t.Errorf("%v is not a cover", cover)
			}
		}
	})
}
