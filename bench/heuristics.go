package main

import (
	"slices"
	"strconv"
	"strings"
)

// heuristicPeers returns the solvers that prove nothing, and run to the time limit.
func heuristicPeers() []*solver {
	const orlibFile = "model.txt"
	return []*solver{
		{name: "nusc", program: "nusc", peer: true, arguments: func(j *job) ([]string, error) {
			return []string{orlibFile, j.seconds(), strconv.FormatUint(j.seed+1, 10)}, j.write(orlibFile, writeORLib)
		}, parse: func(printed, _ string) (claim, error) { return claim{sets: chosenOnValueLine(printed)}, nil }},

		{name: "cft", program: "accft", peer: true, arguments: func(j *job) ([]string, error) {
			return []string{
					"-i", orlibFile, "-p", "SCP", "-t", j.seconds(), "-s", strconv.FormatUint(j.seed, 10), "-o",
					answerFile, "-v", "0",
				},
				j.write(orlibFile, writeORLib)
		}, parse: func(_, written string) (claim, error) { return parseCounted(written, 0) }},

		{name: "root", program: "pace-root", peer: true, readsInput: true, untilSignal: true, unicostOnly: true,
			arguments: func(j *job) ([]string, error) {
				return nil, j.write(inputFile, writeHGR)
			}, parse: func(printed, _ string) (claim, error) { return parseCounted(printed, 1) }},
	}
}

// chosenOnValueLine reads the last line of the form "v 0 1 1" or "v 011".
func chosenOnValueLine(printed string) (sets []int) {
	start := strings.LastIndex(printed, "\nv ")
	if start < 0 {
		return nil
	}
	values, _, _ := strings.Cut(printed[start+len("\nv "):], "\n")
	for set, value := range strings.ReplaceAll(values, " ", "") {
		if value == '1' {
			sets = append(sets, set)
		}
	}
	return sets
}

// parseCounted reads a count or a cost, and then sets that are numbered from first.
func parseCounted(output string, first int) (c claim, err error) {
	lines := slices.DeleteFunc(strings.Split(output, "\n"), func(line string) bool {
		return strings.HasPrefix(line, "c")
	})
	words := strings.Fields(strings.Join(lines, " "))
	for _, word := range words[min(len(words), 1):] {
		number, err := strconv.Atoi(word)
		if err != nil {
			return claim{}, err
		}
		c.sets = append(c.sets, number-first)
	}
	return c, nil
}
