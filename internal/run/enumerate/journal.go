package enumerate

import (
	"time"

	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// Journal saves a listing now and then, and when it ends.
type Journal struct {
	Saved    *checkpoint.Listing // to go on from, or nil
	Interval time.Duration
	Save     func(*checkpoint.Listing) error

	last time.Time
	err  error // of the last attempt
}

func (n *Journal) isDue() bool { return n != nil && time.Since(n.last) >= n.Interval }

func (n *Journal) resume(j *job) {
	if n == nil {
		return
	}
	n.last = time.Now()
	if n.Saved == nil {
		return
	}
	j.open, j.tally, j.spent = nil, TallyOf(n.Saved.Count, n.Saved.Cheapest), n.Saved.Work
	for _, open := range n.Saved.Open {
		j.open = append(j.open, engine.Subproblem{Take: open.Take, Drop: open.Drop, Ranges: open.Ranges})
	}
}

func (n *Journal) save(j *job, open []engine.Subproblem) {
	tally := j.tally
	for _, h := range j.harvests {
		tally.add(h.tally)
	}
	state := &checkpoint.Listing{Count: tally.Count(), Cheapest: tally.Cost, Work: j.spent}
	for _, s := range open {
		state.Open = append(state.Open, checkpoint.Subproblem{Take: s.Take, Drop: s.Drop, Ranges: s.Ranges})
	}
	n.err, n.last = n.Save(state), time.Now()
}
