package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/problem/model"
)

// solver is one way to run a program on a job.
type solver struct {
	name        string
	program     string // on PATH; for minic, built from this checkout
	buildTags   string
	env         []string
	peer        bool
	readsInput  bool // inputFile is its standard input
	untilSignal bool // it answers on SIGTERM
	graphsOnly  bool
	unicostOnly bool
	arguments   func(*job) ([]string, error)
	parse       func(printed, written string) (claim, error)
}

const baselineName = "baseline"

func allSolvers() []*solver {
	minic := func(name, threads, buildTags string, env ...string) *solver {
		return &solver{name: name, buildTags: buildTags, env: env, parse: parseMinic,
			arguments: func(j *job) ([]string, error) {
				return append([]string{
					"solve", "--json", "--quiet", "--threads", threads, "--time-limit", j.limit.String(), "--seed",
					strconv.FormatUint(j.seed, 10), j.path,
				}, j.flags...), nil
			}}
	}
	return append([]*solver{
		minic("minic", "1", ""),
		minic(baselineName, "1", ""),
		minic("minic-2", "2", ""),
		minic("minic-avx2", "1", "", "GODEBUG=cpu.avx512f=off"),
		minic("minic-portable", "1", "purego"),
		exactSCIP(),
	}, slices.Concat(exactPeers(), graphPeers(), heuristicPeers())...)
}

func solverNames() []string {
	var names []string
	for _, s := range allSolvers() {
		names = append(names, s.name)
	}
	return names
}

// chooseSolvers finds or builds the named solvers: by default minic and the peers on PATH.
func chooseSolvers(ctx context.Context, c *config, peers []*solver, scratch string) ([]*solver, error) {
	all, names := allSolvers(), c.solvers
	if names == nil {
		names = []string{"minic"}
		for _, s := range peers {
			if _, err := exec.LookPath(s.program); err == nil {
				names = append(names, s.name)
			}
		}
	}
	var chosen []*solver
	for _, name := range names {
		i := slices.Index(solverNames(), name)
		if i < 0 {
			return nil, fmt.Errorf("unknown solver %q", name)
		}
		if name == baselineName {
			all[i].peer, all[i].program = true, c.baseline
		}
		if err := all[i].locate(ctx, scratch); err != nil {
			return nil, err
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

func (s *solver) locate(ctx context.Context, scratch string) (err error) {
	if s.peer {
		s.program, err = exec.LookPath(s.program)
		return err
	}
	s.program = filepath.Join(scratch, s.name+".exe")
	build := exec.CommandContext(ctx, "go", "build", "-tags", s.buildTags, "-o", s.program,
		"github.com/minic-solver/minic/cmd/minic")
	build.Env = append(os.Environ(), "CGO_ENABLED=0") // as the archives are built
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building minic: %w\n%s", err, output)
	}
	return nil
}

func parseMinic(printed, _ string) (claim, error) {
	var reply struct {
		Status string   `json:"status"`
		Bound  float64  `json:"lower_bound"`
		Upper  float64  `json:"upper_bound"`
		Sets   []string `json:"sets"`
		Counts []int    `json:"counts"`
	}
	if err := json.Unmarshal([]byte(printed), &reply); err != nil {
		return claim{}, err
	}
	c := claim{proved: reply.Status == "optimal", bound: reply.Bound + reply.Upper}
	for _, name := range reply.Sets {
		number, err := strconv.Atoi(strings.TrimPrefix(name, "x"))
		if err != nil {
			return claim{}, err
		}
		c.sets = append(c.sets, number-1)
	}
	c.sets = model.Repeated(c.sets, reply.Counts)
	return c, nil
}
