package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// entry is a row of suite.tsv.
type entry struct {
	file      string
	bestKnown float64
}

func (e entry) name() string {
	name, _, _ := strings.Cut(path.Base(e.file), ".")
	return name
}

func readSuite(suitePath, class string, match *regexp.Regexp) ([]entry, error) {
	file, err := os.Open(suitePath)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	records, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", suitePath, err)
	}
	header := []string{"file", "class", "best_known"}
	if len(records) == 0 || len(records[0]) < len(header) || !slices.Equal(records[0][:len(header)], header) {
		return nil, fmt.Errorf("%s: expected the columns %s first", suitePath, strings.Join(header, ", "))
	}
	var entries []entry
	for _, record := range records[1:] {
		if record[1] != class || !match.MatchString(record[0]) {
			continue
		}
		best, err := strconv.ParseFloat(record[2], 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", suitePath, err)
		}
		entries = append(entries, entry{record[0], best})
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("%s has no matching file of class %q", suitePath, class)
	}
	return entries, nil
}
