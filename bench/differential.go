package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/minic-solver/minic/bench/differ"
)

const proofsClass = "proofs"

// testDifferentially tests so many seeds from the first on, and stops at the first disagreement.
func testDifferentially(ctx context.Context, c *config, scratch string) error {
	tester, began := &differ.Tester{Peer: "cbc", Scratch: scratch, PeerTime: c.limit}, time.Now()
	if len(c.solvers) > 0 {
		tester.Peer = c.solvers[0]
	}
	var err error
	for seed := c.shuffle; seed < c.shuffle+c.differ && err == nil; seed++ {
		switch c.class {
		case questionsClass:
			err = tester.TestQuestion(ctx, seed)
		case rulesClass:
			err = tester.TestRules(ctx, seed)
		case proofsClass:
			err, tester.Peer = tester.TestProof(ctx, seed), "veripb"
		default:
			err = tester.Test(ctx, seed)
		}
	}
	fmt.Printf("%d problems, %d of them with no answer, beside %s in %.0f s.\n", tester.Problems, tester.WithoutAnswer,
		tester.Peer, time.Since(began).Seconds())
	fmt.Printf("%d trials, %d proved, %d with a cheaper cover than the peer's.\n", tester.Trials, tester.Proved,
		tester.PeerBeaten)
	for _, name := range slices.Sorted(maps.Keys(tester.Ran)) {
		fmt.Printf("%8d  %s\n", tester.Ran[name], name)
	}
	if failure, failed := errors.AsType[*differ.Failure](err); failed {
		path := fmt.Sprintf("failure-%d.txt", failure.Seed)
		return errors.Join(fmt.Errorf("%w\nthe problem is in %s", err, path),
			os.WriteFile(path, failure.Problem, 0o600))
	}
	return err
}
