package run

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/proof"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/engine"
)

// ring returns the vertex covers of a cycle of five. The least has three, where the LP has two and a half.
func ring(costs ...int64) *proof.Model {
	var rows matrix.RuledRows
	for col := range int32(5) {
		rows.Add([]int32{min(col, (col+1)%5), max(col, (col+1)%5)}, []int64{1, 1}, 1, matrix.NoMost)
	}
	return &proof.Model{Matrix: rows.Matrix(costs, slices.Repeat([]int32{1}, 5))}
}

// checked returns what VeriPB says of a run with one prover, after some swaps.
func checked(t *testing.T, model *proof.Model, swaps []proof.Swap, prove func(*engine.Core)) (lower string, err error) {
	covertest.Program(t, "veripb")
	var files [2]*os.File
	for i, name := range []string{"model.opb", "proof.pbp"} {
		files[i], err = os.Create(filepath.Join(t.TempDir(), name))
		if err != nil {
			t.Fatal(err)
		}
		defer files[i].Close()
	}
	name := func(i int32) string { return strconv.Itoa(int(i)) }
	if err := model.Write(files[0], name, name); err != nil {
		t.Fatal(err)
	}
	log := proof.New(files[1], model)
	log.Swap(swaps)
	kind := &engine.Kind{Name: "planted", Logs: true, Start: func(core *engine.Core) engine.Engine {
		return &planted{core, prove}
	}}
	config := Config{Threads: 1, Engines: []*engine.Kind{kind}, Allowance: work.Millisecond, NoGreedy: true}
	config.Start = []int32{1, 2, 4}
	end, _ := Prove(t.Context(), log, model, config)
	if err := log.Close(end); err != nil {
		t.Fatal(err)
	}
	lower, _, err = covertest.Verified(t.Context(), files[0].Name(), files[1].Name())
	return lower, err
}

type planted struct {
	core  *engine.Core
	prove func(*engine.Core)
}

func (p *planted) Run(_ engine.Turn, meter *work.Meter) {
	p.prove(p.core)
	meter.Charge(work.Millisecond)
}

func (p *planted) Report(engine.Progress) engine.Report {
	return engine.Report{Prospect: engine.Specialist}
}
func (p *planted) Follow(*engine.Core) bool { return false }
func (p *planted) Close() engine.Counts     { return nil }

// halved claims a bound from half the sum of the first rows, which it takes to say that a cover has three columns.
func halved(rows int32, bound int64) func(*engine.Core) {
	return func(core *engine.Core) {
		var cut, reason proof.Sum
		for row := range rows {
			cut.Add(core.Proof.Need(row), 1)
		}
		cut.Divide(2)
		reason.Add(core.Proof.Cutoff, 1)
		reason.Add(core.Proof.Derive(&cut), 10)
		core.Proof.Bound(&reason, bound)
	}
}

func TestTheCheckerRefusesPlantedFaults(t *testing.T) {
	model := ring(10, 10, 10, 10, 13) // the optimum is 30, as the cut shows, and the start costs 33
	for _, c := range []struct {
		name    string
		swaps   []proof.Swap
		prove   func(*engine.Core)
		isSound bool
	}{
		{"a true cut and its bound", nil, halved(5, 30), true},
		{"a bound too high by one", nil, halved(5, 31), false},
		{"a wrong cut", nil, halved(4, 30), false},
		{"an unsound dominance", []proof.Swap{{Col: 4, Others: []int32{0}}}, halved(5, 30), false},
	} {
		lower, err := checked(t, model, c.swaps, c.prove)
		if (err == nil) != c.isSound || c.isSound && lower != "30" {
			t.Errorf("%s: the checker gives the bound %q, and the error %v", c.name, lower, err)
		}
	}
}
