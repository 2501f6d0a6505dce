package main

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/base/heap"
	"github.com/minic-solver/minic/internal/run/cluster"
)

// The simulation's assumptions: the round trips from one task to the next, a worker's time to read and study
// the problem before its first, and the coordinator's time for a report.
const latency, joining, perReport = 100 * time.Millisecond, 2 * time.Second, 2 * time.Millisecond

// simulation follows the cluster's rules for sharing work. A worker can stop only between two steps of the trace.
type simulation struct {
	stretch     float64 // nanoseconds for a unit of work
	random      *rand.Rand
	now, freeAt time.Duration // the coordinator takes reports one at a time
	workers     []simulated
	idle        []int32
	events      heap.Min[int64] // the next of each busy worker
	queue       [][]*traced
	tasks       int // in the ledger
}

type simulated struct {
	stack                  []*traced // the deepest last
	began                  time.Duration
	hasJoined, isHungry    bool
	isSearching, isSending bool
}

func depthOf(t *traced) int { return t.depth }

// simulate returns when the last report is taken in.
func simulate(roots []*traced, workers int, stretch float64) time.Duration {
	s := &simulation{
		stretch: stretch, random: rand.New(rand.NewPCG(0, 0)), workers: make([]simulated, workers), tasks: len(roots),
	}
	for worker := range int32(workers) {
		s.idle = append(s.idle, worker)
	}
	s.queue = slices.Collect(slices.Chunk(roots, 1))
	for askAt := cluster.AskEvery; s.tasks > 0; {
		s.handOut()
		if s.events.Top().Key > int64(askAt) {
			s.ask()
			askAt += cluster.AskEvery
			continue
		}
		event := s.events.Pop()
		s.now = time.Duration(event.Key)
		s.advance(event.Index)
	}
	return s.now
}

func (s *simulation) handOut() {
	for ; len(s.queue) > 0 && len(s.idle) > 0; s.queue, s.idle = s.queue[1:], s.idle[1:] {
		w, began := &s.workers[s.idle[0]], s.now+latency
		if !w.hasJoined {
			began += joining
		}
		*w = simulated{stack: slices.Clone(s.queue[0]), began: began, hasJoined: true}
		s.events.Push(s.idle[0], int64(began))
	}
}

func (s *simulation) ask() {
	chance := cluster.Hunger(s.tasks, len(s.workers))
	for i := 0; i < len(s.workers) && chance > 0; i++ {
		if w := &s.workers[i]; w.isSearching && s.random.Float64() < chance {
			w.isHungry = true
		}
	}
}

// advance has a worker take its next step, or send its report, or the coordinator finish with that.
func (s *simulation) advance(worker int32) {
	w := &s.workers[worker]
	switch held := s.now - w.began; {
	case w.isSending:
		fanOut := 1
		if w.isHungry {
			fanOut = cluster.FanOut
		}
		hands := cluster.Deal(w.stack, depthOf, fanOut)
		s.queue, s.tasks, s.idle = append(s.queue, hands...), s.tasks+len(hands)-1, append(s.idle, worker)
	case len(w.stack) == 0 || held >= cluster.DefaultSlice || w.isHungry && held >= cluster.LeastSlice:
		w.isSearching, w.isSending, s.freeAt = false, true, max(s.freeAt, s.now)+perReport
		s.events.Push(worker, int64(s.freeAt))
	default:
		step := w.stack[len(w.stack)-1]
		w.isSearching, w.stack = true, w.stack[:len(w.stack)-1]
		for _, child := range slices.Backward(step.children) {
			w.stack = append(w.stack, child)
		}
		s.events.Push(worker, int64(s.now)+int64(float64(step.work)*s.stretch))
	}
}
