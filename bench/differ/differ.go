// Package differ is the differential tester. From a seed it draws a problem that is too large for brute force,
// has a peer solve it, and then solves it with random engines, threads, stops and resumes, under the audit.
// What fails is shrunk to a small problem that fails too.
package differ

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/minic-solver/minic"
)

// trialsPerProblem makes the most of the peer's answer, which takes longer than a trial.
const trialsPerProblem = 3

// Tester tests one seed after another.
type Tester struct {
	Peer     string        // cbc or highs, on PATH
	Scratch  string        // a folder of its own
	PeerTime time.Duration // for a question

	Problems, Trials int
	WithoutAnswer    int // problems
	Proved           int // trials
	PeerBeaten       int // trials that found a cheaper cover than the peer's "optimum"
	// Ran counts the trials in which each engine, and each of its techniques, did anything.
	Ran map[string]int
}

// Failure is a disagreement, on a problem that has been shrunk.
type Failure struct {
	Seed    uint64
	Problem []byte // in the format orlib, or lp for a question, or opb for a proof
	kind    string
	how     trial
	fault   error
}

func (f *Failure) Error() string {
	return fmt.Sprintf("seed %d (%s): %v\nwith %+v", f.Seed, f.kind, f.fault, f.how)
}

// Test returns a *Failure if minic is wrong on a seed's problem, and another error if it could not be tested.
func (t *Tester) Test(ctx context.Context, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 0))
	p := draw(random)
	known, err := t.askPeer(ctx, p)
	if err != nil {
		return fmt.Errorf("seed %d: %w", seed, err)
	}
	for t.Problems++; t.Trials < trialsPerProblem*t.Problems; t.Trials++ {
		how := drawTrial(random)
		result, fault := t.attempt(ctx, p, how, known)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if fault != nil {
			p, fault = t.shrink(ctx, p, how, fault)
			return &Failure{seed, p.orlib(), p.kind, how, fault}
		}
		t.count(result, p.costOf(result.Sets) < p.costOf(known))
	}
	return nil
}

func (t *Tester) count(result minic.Result, peerBeaten bool) {
	if result.Status == minic.Optimal {
		t.Proved++
	}
	if peerBeaten {
		t.PeerBeaten++
	}
	if t.Ran == nil {
		t.Ran = map[string]int{}
	}
	for _, e := range result.Engines {
		t.Ran[e.Name]++
		for technique, count := range e.Counts {
			t.Ran[e.Name+": "+technique] += int(min(count, 1))
		}
	}
}

func (t *Tester) shrink(ctx context.Context, p *problem, how trial, fault error) (*problem, error) {
	const effort = 10 * time.Second
	ctx, cancel := context.WithTimeout(ctx, effort)
	defer cancel()
	return shrink(p, func(smaller *problem) bool {
		known, err := t.askPeer(ctx, smaller)
		if err != nil {
			return false
		}
		if _, again := t.attempt(ctx, smaller, how, known); again != nil && ctx.Err() == nil {
			fault = again
			return true
		}
		return false
	}), fault
}
