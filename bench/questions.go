package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/problem/verify"
)

// questionsClass stands for the rows of questions.tsv.
const questionsClass = "questions"

// asking is what a row of that adds to a file.
type asking struct{ weights, flag, value string }

func readQuestions(path string, match *regexp.Regexp) (entries []entry, err error) {
	records, err := readRecords(path, "file", "weights", "flag", "value", "best_known")
	for _, record := range records {
		best, wrong := strconv.ParseFloat(record[4], 64)
		err = errors.Join(err, wrong)
		if match.MatchString(record[0] + " " + record[2]) {
			entries = append(entries,
				entry{
					record[0], questionsClass, best, asking{strings.TrimPrefix(record[1], "-"), record[2], record[3]},
				})
		}
	}
	return entries, err
}

// prepareQuestion is prepare for such a row.
func prepareQuestion(ctx context.Context, c *config, j *job) (err error) {
	var options format.Options
	j.flags = []string{j.flag, j.value}
	if j.weights != "" {
		path, _ := filepath.Abs(filepath.Join(c.data, j.weights)) // opening it says what is wrong
		weights, err := os.Open(path)
		if err != nil {
			return err
		}
		defer weights.Close()
		options.Weights, j.flags = weights, append(j.flags, "--weights", path)
	}
	file, err := format.ReadFile(ctx, j.path, options)
	if err != nil {
		return err
	}
	amount, err := strconv.ParseFloat(strings.Replace(j.value, "%", "e-2", 1), 64)
	question, isKnown := map[string]minic.Question{
		"--budget": {Budget: &amount}, "--max-sets": {MaxSets: new(int(amount))}, "--cover": {CoverShare: &amount},
		"--times": {Times: int(amount)},
	}[j.flag]
	if err != nil || !isKnown || c.shuffle != 0 {
		return fmt.Errorf("expected a question that is not shuffled, found %s %s", j.flag, j.value)
	}
	j.problem, j.question = model.Open(file.Problem), question
	j.asked, err = j.problem.Ask(model.Question(question))
	return err
}

// writeModel writes the LP file for a peer.
func (j *job) writeModel() (err error) {
	if j.asked == nil {
		return j.write(lpFile, writeLP)
	}
	return errors.Join(j.write(lpFile, func(out io.Writer, p *model.Problem) {
		_, err = format.WriteQuestion(out, model.Seal[minic.Problem](p), j.question, format.LP)
	}), err)
}

// checkAnswer is check for a question. Under a budget, it returns the covered weight.
func (j *job) checkAnswer(c claim) (float64, error) {
	choice := verify.Choose(j.asked.Problem, c.sets)
	value, better := j.problem.Scale.Float(choice.Cost), -1.0
	if j.asked.Goal.IsBudgeted() {
		value, better = j.problem.Weights.Scale.Float(choice.Covered), 1
	}
	switch best := better * max(better*value, better*j.bestKnown); {
	case slices.ContainsFunc(choice.Missed, j.asked.Must):
		return 0, errors.New("the answer misses an element that it must cover")
	case c.bound != 0 && better*c.bound < better*best, c.proved && value != best:
		return 0, fmt.Errorf("an answer of %v is known, against %v with the bound %v", best, value, c.bound)
	}
	return value, verify.Limit(j.asked, choice)
}
