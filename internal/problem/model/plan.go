package model

import "strings"

// Plan is what a problem knows for the sake of its jobs and reports. A problem that is made of another has none of it.
type Plan struct {
	Distances *Distances // or nil
	// LacksRadius says that the least one is sought. Until then, coordinates give no holders, and a table gives all.
	LacksRadius bool
	// IsUnordered says that the order of the sets is chance, as in a coverage report.
	IsUnordered bool
	Markers     *Markers // or nil
	Words       Words
	Table       *Table // or nil
}

// Distances are those of a table.
type Distances struct {
	ByEntry          []float64 // of Holders
	Radius           float64
	Unit, RadiusText string
}

// Words are what the user calls the sets and the elements, in the plural, and the weight. Each may be "".
type Words struct{ Sets, Elements, Weight string }

// Table is the user's own columns, with a row for each name.
type Table struct {
	Headings []string
	Rows     map[string][]string
}

// Plural returns that of most English nouns, or "" for "".
func Plural(word string) string {
	stem, endsInY := strings.CutSuffix(word, "y")
	switch {
	case word == "" || strings.HasSuffix(word, "s"):
		return word
	case endsInY && !strings.ContainsAny(stem[max(len(stem)-1, 0):], "aeou"):
		return stem + "ies"
	case strings.HasSuffix(word, "ch") || strings.HasSuffix(word, "sh") || strings.HasSuffix(word, "x"):
		return word + "es"
	}
	return word + "s"
}

// Singular undoes Plural.
func Singular(word string) string {
	for _, ending := range [][2]string{{"ies", "y"}, {"ches", "ch"}, {"shes", "sh"}, {"xes", "x"}, {"ss", "ss"},
		{"s", ""}} {
		if stem, has := strings.CutSuffix(word, ending[0]); has {
			return stem + ending[1]
		}
	}
	return word
}
