package cluster

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// sleeper stands in for a search by sleeping through a lopsided binary tree, so that one machine can hold a thousand
// workers.
// A node at depth d decides the d-th column of the core.
type sleeper struct {
	helper
	cols   []int32
	leaves int64
	slept  *atomic.Int64
}

const leafTime = 100 * time.Millisecond

func (s sleeper) Search(
	part int, open []checkpoint.Subproblem, meter *work.Meter, enough func() bool,
) ([]checkpoint.Subproblem, int64) {
	if part > 0 {
		return nil, 0
	}
	for open = slices.Clone(open); len(open) > 0 && !meter.Stopped(); {
		node := open[len(open)-1]
		open = open[:len(open)-1]
		if node.Depth() < len(s.cols) && s.leavesBelow(node) > 1 {
			col := s.cols[node.Depth()]
			open = append(open, checkpoint.Subproblem{Take: node.Take, Drop: append(slices.Clip(node.Drop), col)},
				checkpoint.Subproblem{Take: append(slices.Clip(node.Take), col), Drop: node.Drop})
			continue
		}
		time.Sleep(leafTime)
		s.slept.Add(int64(leafTime))
		if enough() {
			break
		}
	}
	return open, 0
}

func (s sleeper) leavesBelow(node checkpoint.Subproblem) int64 {
	leaves, path := s.leaves, uint64(1)
	for _, col := range s.cols[:node.Depth()] {
		left := 1 + int64(float64(leaves-2)*rand.New(rand.NewPCG(path, 1)).Float64())
		path *= 2
		if slices.Contains(node.Take, col) {
			leaves, path = left, path+1
		} else {
			leaves -= left
		}
	}
	return leaves
}

// BenchmarkSpeedUp runs the real coordinator, workers and server at their real pace, on a search of so many seconds for
// each worker.
func BenchmarkSpeedUp(b *testing.B) {
	const each = 280 * time.Second
	for _, workers := range []int{10, 1000} {
		b.Run(fmt.Sprint(workers), func(b *testing.B) {
			r, slept, p := newRig(b), new(atomic.Int64), usual()
			ctx, cancel := context.WithTimeout(b.Context(), 2*each)
			defer cancel()
			r.ctx, r.timing = ctx, defaultTiming
			for range workers {
				r.spawn("worker", func(ctx context.Context, s *Server) {
					w := &Worker{Server: s, Threads: 1, Slice: DefaultSlice}
					w.standIn = func(genuine helper) helper {
						return sleeper{
							genuine, w.jobs[w.last].plan.State.Parts[0].Core.Cols,
							int64(workers) * int64(each/leafTime), slept,
						}
					}
					_ = w.Run(ctx)
				})
			}
			began := time.Now()
			_, _, err := (&Coordinator{Server: r.connect(), headStart: 1}).Solve(r.ctx, p.Matrix,
				run.Config{Threads: 1, Engines: treeAlone})
			r.must(err)
			b.ReportMetric(float64(slept.Load())/float64(time.Since(began)), "speed-up")
		})
	}
}
