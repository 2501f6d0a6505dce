package cluster

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/run"
)

func sample(t testing.TB, name string) []byte {
	data, err := os.ReadFile(filepath.Join("testdata", "v1", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// A search that version 1 left on a server must be found again, and go on.
func TestVersion1(t *testing.T) {
	r := newRig(t)
	p, err := decodePlan(sample(t, "plan"), planID(digest(sample(t, "plan"))))
	r.must(err)
	const search = "31795dd8cbc2dd851f3afd45"
	if got := p.identify(&run.Config{}); got != search {
		t.Fatalf("the search is now called %s", got)
	}
	client := r.connect()
	st, err := client.createStore(r.ctx, search, new(footing))
	r.must(err)
	r.must(st.putObject(r.ctx, string(p.id), p.stored))
	r.must(st.putObject(r.ctx, "ledger", sample(t, "ledger")))
	for key, value := range map[string][]byte{"plan": []byte(p.id), "cover.0": sample(t, "cover")} {
		_, err := st.values.Put(r.ctx, key, value)
		r.must(err)
	}
	for subject, name := range map[string]string{
		"minic." + search + ".report": "report", "minic." + search + ".task.SAMPLE": "task",
	} {
		_, err := client.js.Publish(r.ctx, subject, sample(t, name))
		r.must(err)
	}
	s := r.solve(problem{p.matrix, 2388}, run.Config{})
	s.awaitProgress("the stored report's nodes", func() bool { return s.standing.Nodes == 242 })
	r.worker(slice)
	s.requireOptimum()
	if r.hasWarned("") {
		t.Errorf("warnings: %q", r.warnings)
	}
}

func TestStoredQuestions(t *testing.T) {
	for _, version := range []string{"v2", "v3"} {
		t.Run(version, func(t *testing.T) { finishQuestion(t, must(os.ReadFile("testdata/"+version+"/plan"))) })
	}
}

func finishQuestion(t *testing.T, stored []byte) {
	p, err := decodePlan(stored, planID(digest(stored)))
	if err != nil || p.identify(&run.Config{}) != "784da86e3e1bc57cd79c9320" {
		t.Fatalf("%v, or the search has another name now", err)
	}
	h := p.newHelper(1, 0)
	remaining, nodes := h.Search(0, p.State.Parts[0].Open, work.NewMeter(work.Unlimited), func() bool { return false })
	if missed := p.costOf(h.Best(0)); len(remaining) > 0 || nodes == 0 || missed != 148 {
		t.Errorf("%d missed after %d nodes, with %d subproblems left", missed, nodes, len(remaining))
	}
}

func FuzzMessages(f *testing.F) {
	stored := sample(f, "plan")
	p, err := decodePlan(stored, planID(digest(stored)))
	if err != nil {
		f.Fatal(err)
	}
	for _, name := range []string{"plan", "ledger", "report", "task"} {
		var body json.RawMessage
		if err := decode(sample(f, name), &body, maxObjectBytes); err != nil {
			f.Fatal(err)
		}
		f.Add([]byte(body))
	}
	var question json.RawMessage
	if err := decode(must(os.ReadFile("testdata/v2/plan")), &question, maxObjectBytes); err != nil {
		f.Fatal(err)
	}
	f.Add([]byte(question))
	f.Fuzz(func(t *testing.T, body []byte) {
		data, err := encode(json.RawMessage(body), maxUnpackedBytes)
		if err != nil {
			data = body
		}
		if other, err := decodePlan(data, planID(digest(data))); err == nil {
			other.newHelper(1, 0)
		}
		l, saved, r := newLedger(p), new(snapshot), new(report)
		if decode(data, saved, maxUnpackedBytes) == nil {
			_ = l.restore(saved)
		}
		if decode(data, r, maxUnpackedBytes) == nil && l.tasks[r.Task] != nil {
			_ = l.apply(r)
		}
		if !l.state().Fits(p.matrix) || !p.matrix.IsCover(l.cover()) {
			t.Error("the ledger no longer fits")
		}
	})
}
