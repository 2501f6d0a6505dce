package main

import (
	"context"
	"errors"
	"regexp"
	"strconv"

	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/problem/model"
)

// rulesClass stands for the rows of rules.tsv, whose files are linear models.
const rulesClass = "rules"

func readRules(path string, match *regexp.Regexp) (entries []entry, err error) {
	records, err := readRecords(path, "file", "best_known")
	for _, record := range records {
		best, wrong := strconv.ParseFloat(record[1], 64)
		err = errors.Join(err, wrong)
		if match.MatchString(record[0]) {
			entries = append(entries, entry{file: record[0], class: rulesClass, bestKnown: best})
		}
	}
	return entries, err
}

// prepareRules writes the model again with numbered names, so that every solver reads the same file.
func prepareRules(ctx context.Context, c *config, j *job) error {
	file, err := format.ReadFile(ctx, j.path, format.Options{})
	if err != nil {
		return err
	}
	j.problem = model.Open(file.Problem).Copy()
	if c.shuffle != 0 {
		j.problem = shuffled(j.problem, c.shuffle)
	}
	j.problem.Sets = model.Derived(j.problem.Sets.Len(), func(set int) string { return "x" + strconv.Itoa(set+1) })
	j.problem.Elements = model.Derived(j.problem.Elements.Len(), func(i int) string { return "r" + strconv.Itoa(i+1) })
	j.asked, err = j.problem.Ask(model.Question{})
	if err != nil {
		return err
	}
	j.path = j.file(lpFile)
	return j.writeModel()
}
