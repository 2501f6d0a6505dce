package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// entry is a row of suite.tsv.
type entry struct {
	file, class string
	bestKnown   float64
	asking
}

func (e entry) name() string {
	name := strings.TrimSuffix(path.Base(e.file), ".gz")
	return strings.TrimSpace(strings.TrimSuffix(name, path.Ext(name)) + " " + e.flag + " " + e.value)
}

// readRecords returns the rows of a TSV file after its header, which must begin with the given columns.
func readRecords(path string, header ...string) ([][]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	records, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(records) == 0 || len(records[0]) < len(header) || !slices.Equal(records[0][:len(header)], header) {
		return nil, fmt.Errorf("%s: expected the columns %s first", path, strings.Join(header, ", "))
	}
	return records[1:], nil
}

func readSuite(suitePath, class string, match *regexp.Regexp) ([]entry, error) {
	if class == questionsClass {
		return readQuestions(filepath.Join(filepath.Dir(suitePath), "questions.tsv"), match)
	}
	if class == rulesClass {
		return readRules(filepath.Join(filepath.Dir(suitePath), "rules.tsv"), match)
	}
	records, err := readRecords(suitePath, "file", "class", "best_known")
	if err != nil {
		return nil, err
	}
	var entries []entry
	for _, record := range records {
		isWanted := class == "all" || slices.Contains(strings.Split(class, ","), record[1])
		if !isWanted || !match.MatchString(record[0]) {
			continue
		}
		best, err := strconv.ParseFloat(record[2], 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", suitePath, err)
		}
		entries = append(entries, entry{file: record[0], class: record[1], bestKnown: best})
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("%s has no matching file of class %q", suitePath, class)
	}
	return entries, nil
}
