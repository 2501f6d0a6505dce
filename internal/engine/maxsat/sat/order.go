package sat

import "github.com/minic-solver/minic/internal/base/heap"

// activityDecay is how much of a variable's activity outlasts a conflict. Less follows the latest conflicts more
// closely.
const activityDecay = 0.99

// order is a heap of variables by how often they took part in recent conflicts (VSIDS, from Chaff).
type order struct {
	activity  []float64
	queue     heap.Min[float64] // by the negated activity
	increment float64
}

func (o *order) grow() {
	o.activity = append(o.activity, 0)
	o.queue.Track(len(o.activity))
	o.insert(int32(len(o.activity) - 1))
}

func (o *order) insert(v int32) {
	if !o.queue.Has(v) {
		o.queue.Push(v, -o.activity[v])
	}
}

func (o *order) bump(v int32) { o.raise(v, o.increment) }

func (o *order) raise(v int32, by float64) {
	o.activity[v] += by
	if o.queue.Has(v) {
		o.queue.Update(v, -o.activity[v])
	}
}

func (o *order) decay() {
	const rescaleAt = 1e100
	o.increment /= activityDecay
	if o.increment > rescaleAt {
		for v := range o.activity {
			o.activity[v] /= rescaleAt
		}
		o.queue.Rekey(func(key float64) float64 { return key / rescaleAt })
		o.increment /= rescaleAt
	}
}
