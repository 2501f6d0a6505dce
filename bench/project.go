package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine/catalog"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// traced is a subproblem of a real search: the work of the shortest slice on it, and the subproblems that this left.
type traced struct {
	work     work.Units
	depth    int
	children []*traced
}

// trace is a whole search, from where a coordinator would hand it over.
type trace struct {
	roots []*traced
	steps int
	work  work.Units
}

// project traces a search, and simulates clusters on it: as it is, and stretched to the length of a large cluster's
// searches.
func project(ctx context.Context, path string) error {
	t, err := record(ctx, path)
	if err != nil {
		return err
	}
	fmt.Printf("%d steps of a search of %s s.\n\n", t.steps, significant(time.Duration(t.work).Seconds()))
	out := &table{out: os.Stdout}
	out.header("hours of one worker", "2 workers", "10", "100", "1000", "10000")
	for _, length := range []time.Duration{time.Duration(t.work), 8 * time.Hour, 77 * time.Hour} {
		row := []string{significant(length.Hours())}
		for _, workers := range []int{2, 10, 100, 1000, 10_000} {
			row = append(row,
				significant(length.Seconds()/simulate(t.roots, workers, float64(length)/float64(t.work)).Seconds()))
		}
		out.row(row)
	}
	return nil
}

func record(ctx context.Context, path string) (*trace, error) {
	file, err := format.ReadFile(ctx, path, format.Options{})
	if err != nil {
		return nil, err
	}
	m := model.Open(file.Problem).Instance(nil, nil).Matrix
	var state *checkpoint.State
	ledger := new(run.Ledger)
	run.Solve(ctx, m, run.Config{Threads: 1, Ledger: ledger, HandOverAfter: 1000 * work.Millisecond,
		Save: func(now func() *checkpoint.State, isLast bool) {
			if isLast {
				state = now()
			}
		}})
	if state == nil || len(state.Parts) == 0 {
		return nil, errors.New("the problem is solved before workers would take over")
	}
	// A longer search has more nodes, but no dearer ones, and no longer studies. So only the busiest engine is traced,
	// and no step counts as long.
	const longestStep = 500 * work.Microsecond
	busiest := slices.MaxFunc(ledger.Accounts(), func(a, b run.Account) int { return cmp.Compare(a.Nodes, b.Nodes) })
	helper := run.NewHelper(m, run.Config{Threads: 1, Resume: state, Engines: catalog.Pick([]string{busiest.Name})})
	t := new(trace)
	var follow func(part int, open []checkpoint.Subproblem) []*traced
	follow = func(part int, open []checkpoint.Subproblem) (all []*traced) {
		for i := len(open) - 1; i >= 0 && ctx.Err() == nil; i-- {
			remaining, used := open[i:i+1], work.Units(0)
			for slice, nodes := longestStep/2, int64(0); nodes < 2 && len(remaining) > 0; slice *= 2 {
				// Until it gets somewhere.
				meter := work.NewMeter(slice)
				remaining, nodes = helper.Search(part, remaining, meter, func() bool { return false })
				used = min(used+meter.Used(), longestStep)
			}
			t.steps, t.work = t.steps+1, t.work+used
			all = append(all, &traced{used, len(open[i].Take) + len(open[i].Drop), follow(part, remaining)})
		}
		return all
	}
	for part, saved := range state.Parts {
		t.roots = append(t.roots, follow(part, saved.Open)...)
	}
	return t, ctx.Err()
}
