package main

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const lpFile = "model.lp"

// exactPeers returns the solvers that prove, each on one thread and asked for a proof with no gap.
func exactPeers() []*solver {
	return []*solver{
		mipPeer("cbc", `\AOptimal`, func(j *job) ([]string, error) {
			return []string{lpFile, "sec", j.seconds(), "solve", "solution", answerFile}, nil
		}),
		mipPeer("highs", `\AModel status\s+Optimal`, func(j *job) ([]string, error) {
			const optionsFile = "highs.options"
			options := "threads = 1\nmip_rel_gap = 0\ntime_limit = " + j.seconds() + "\n"
			return []string{"--options_file", optionsFile, "--solution_file", answerFile, lpFile},
				os.WriteFile(j.file(optionsFile), []byte(options), 0o600)
		}),
		mipPeer("scip", `\Asolution status: optimal`, func(j *job) ([]string, error) {
			commands := fmt.Sprintf("set limits time %s read %s optimize write solution %s quit", j.seconds(),
				lpFile, answerFile)
			return []string{"-c", commands}, nil
		}),
		{name: "evalmaxsat", program: "EvalMaxSAT_bin", peer: true, arguments: evalMaxSATArguments, parse: parseMaxSAT},
	}
}

// evalMaxSATArguments reduces the problem first, untimed, as the solver that EvalMaxSAT won PACE 2025 in does.
func evalMaxSATArguments(j *job) ([]string, error) {
	const wcnfFile = "model.wcnf"
	return []string{wcnfFile}, j.write(wcnfFile, writeReducedWCNF)
}

func parseMaxSAT(printed, _ string) (claim, error) {
	return claim{proved: strings.Contains(printed, "s OPTIMUM FOUND"), sets: chosenOnValueLine(printed)}, nil
}

func (j *job) seconds() string { return fmt.Sprint(j.limit.Seconds()) }

// mipPeer is a solver that reads an LP file, and writes a file of variables and
// their values, which starts with the given pattern if they are optimal.
func mipPeer(name, optimal string, arguments func(*job) ([]string, error)) *solver {
	return &solver{
		name: name, program: name, peer: true,
		arguments: func(j *job) ([]string, error) {
			if err := j.writeModel(); err != nil {
				return nil, err
			}
			return arguments(j)
		},
		parse: func(_, written string) (claim, error) {
			return parseValues(written, regexp.MustCompile(optimal).MatchString(written))
		},
	}
}

var valuePattern = regexp.MustCompile(`\bx(\d+)[ \t]+(\S+)`)

func parseValues(written string, proved bool) (claim, error) {
	c := claim{proved: proved}
	if strings.Contains(written, "no integer solution") { // CBC then writes the LP's
		return c, nil
	}
	primal, _, _ := strings.Cut(written, "# Dual solution")
	for _, match := range valuePattern.FindAllStringSubmatch(primal, -1) {
		number, err := strconv.Atoi(match[1])
		if err != nil {
			return claim{}, err
		}
		value, err := strconv.ParseFloat(match[2], 64)
		if err != nil {
			return claim{}, err
		}
		c.sets = append(c.sets, slices.Repeat([]int{number - 1}, int(max(value+0.5, 0)))...)
	}
	return c, nil
}
