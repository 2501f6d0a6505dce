package run

import (
	"encoding/json"
	"math"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// delegate is a run inside an engine's turns.
type delegate struct {
	*solver
	begun bool
}

// delegateNotes names its matrix, since an engine of another release may make another of the same core.
type delegateNotes struct {
	Matrix checkpoint.Fingerprint `json:"matrix"`
	State  *checkpoint.State      `json:"state"`
}

// delegate starts a job. Only that of a core which is not plain may delegate in its turn.
func (c *Config) delegate(job engine.Job, isOfPlainCore bool) engine.Delegate {
	m := job.Matrix
	d := &delegate{solver: newSolver(m, Config{
		Seed: c.Seed, Engines: c.Engines, NoSymmetry: c.NoSymmetry || c.Permutations != nil,
		Start: job.Start, Witness: job.Witness, Enough: func(now Standing) bool { return now.Cost <= job.Floor },
		NoGreedy: c.NoGreedy, delegated: isOfPlainCore,
	})}
	var notes delegateNotes
	isRead := json.Unmarshal(job.Kept, &notes) == nil && notes.State != nil
	if isRead && notes.Matrix == checkpoint.FingerprintOfMatrix(m) && notes.State.Fits(m) {
		d.Resume = notes.State
	}
	return d
}

func (d *delegate) Keep() json.RawMessage {
	if !d.begun {
		return nil
	}
	// It holds only numbers, and JSON.
	notes, _ := json.Marshal(delegateNotes{checkpoint.FingerprintOfMatrix(d.matrix), d.state()})
	return notes
}

func (d *delegate) Advance(threads int, meter *work.Meter) (int64, engine.Report) {
	d.Threads = threads
	if !d.begun && d.Resume != nil {
		d.resume(meter)
		d.begun = true
	} else if !d.begun {
		d.begun = d.begin(meter)
		if !d.begun {
			return math.MaxInt64, engine.Report{Done: true}
		}
	}
	standing := d.search(meter.Exhausted, meter)
	return standing.Cost, engine.Report{Bound: standing.Bound, Nodes: standing.Nodes, Done: !meter.Exhausted()}
}

func (d *delegate) Cover() []int32 { return d.cover() }

func (d *delegate) Close() { d.release() }
