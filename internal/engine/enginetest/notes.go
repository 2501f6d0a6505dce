package enginetest

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
)

// StoredCore returns a small mesh, with the notes that the tested package keeps for it in testdata.
func StoredCore(t testing.TB) *engine.Core {
	t.Helper()
	core := Core(covertest.Meshes(covertest.Random(1), 1, 7), nil)
	notes, err := os.ReadFile("testdata/notes.json")
	core.Kept = notes
	if err != nil {
		t.Fatal(err)
	}
	return core
}

// FuzzNotes starts an engine from damaged notes. It must not panic, or offer a false cover.
func FuzzNotes(f *testing.F, kind *engine.Kind) {
	f.Add([]byte(StoredCore(f).Kept))
	f.Fuzz(func(t *testing.T, notes []byte) {
		if !json.Valid(notes) {
			t.Skip("notes come out of a file of JSON")
		}
		core := StoredCore(t)
		core.Kept = notes
		Run(t, kind, core, 1, 20*work.Millisecond)
	})
}
