package layout

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/minic-solver/minic/internal/file/table"
)

// role is what a heading suggests that its column holds. A heading may suggest several.
type role uint16

const (
	setRole role = 1 << iota
	elementRole
	priceRole // surely a cost
	costRole  // a cost where nothing else is
	distanceRole
	markRole
	indexRole
	notesRole
	detailRole // a number about a set or an element, such as its population
	totalRole
	endRole    // of an edge
	amountRole // how much a set holds of an element
)

var vocabulary = sync.OnceValue(func() map[string]role {
	words := map[string]role{}
	for r, list := range map[role]string{
		setRole: "set name subset id test testcase case site facility station depot location candidate sensor file " +
			"input seed crew duty shift " +
			"pairing person employee vertex node source option package product supplier origin from warehouse store " +
			"hub centre center hospital " +
			"school clinic tower camera route worker staff vendor font",
		elementRole: "element item member cover covered requirement req line branch block edge function feature " +
			"mutant customer client zone " +
			"district area demand point trip flight leg task skill target destination dest to village town tract " +
			"household neighbourhood neighborhood",
		priceRole: "cost price fee rent salary wage expense capex kosten preis prix coût costo coste precio",
		costRole:  "weight time second duration runtime size byte",
		distanceRole: "distance dist km kilometre kilometer mile metre meter minute min time duration second hour " +
			"length travel drive entfernung distanz distancia",
		markRole:  "covered cover hit killed kill executed reachable mark present ha flag count",
		indexRole: "index idx row no nr n number unnamed id",
		notesRole: "note comment remark description memo info notiz bemerkung kommentar",
		detailRole: "weight population pop people demand capacity household inhabitant resident lat latitude lon " +
			"lng long longitude",
		totalRole: "total sum subtotal count min minimum max maximum mean average avg median gesamt summe " +
			"totaal totale all",
		amountRole: "amount stock quantity qty area hectare ha abundance unit supply",
		endRole:    "source target from to src dst u v node vertex head tail start end a b",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] |= r
		}
	}
	return words
})

// stem reduces a cell such as "Costs (EUR)" or "test_id" to its word.
func stem(cell string) string {
	word, _, _ := strings.Cut(strings.ToLower(strings.TrimLeft(cell, "# ")), "(")
	word, _, _ = strings.Cut(word, "[")
	for _, suffix := range []string{"name", "id"} {
		if before, found := strings.CutSuffix(strings.TrimSpace(word), suffix); found && len(before) > 2 {
			word = before
		}
	}
	return strings.TrimSuffix(strings.TrimRight(word, " _-:."), "s")
}

// wordsOf splits a heading such as "TravelTime_min" into its words, in lower case.
func wordsOf(cell string) []string {
	var spaced []rune
	for i, r := range []rune(cell) {
		if i > 0 && unicode.IsUpper(r) && unicode.IsLower(spaced[len(spaced)-1]) {
			spaced = append(spaced, ' ')
		}
		spaced = append(spaced, r)
	}
	return strings.FieldsFunc(strings.ToLower(string(spaced)), func(r rune) bool { return !unicode.IsLetter(r) })
}

// longestHeading keeps the names of a long table from being studied as headings.
const longestHeading = 48

// rolesOf returns what a heading suggests. In a phrase, only the words for amounts count, since a name may hold any
// other.
func rolesOf(cell string) role {
	if len(cell) > longestHeading {
		return 0
	}
	words, roles := wordsOf(cell), vocabulary()[stem(cell)]
	for _, word := range words {
		if len(words) > 1 && !strings.EqualFold(words[0], "test") {
			roles |= vocabulary()[strings.TrimSuffix(word, "s")] & (priceRole | distanceRole)
		}
	}
	switch {
	case cell == "#" || strings.HasPrefix(cell, "Unnamed: "):
		return indexRole
	case len(words) == 2 && (words[0] == "grand" || words[0] == "row" || words[0] == "column") &&
		stem(words[1]) == "total":
		return totalRole
	case len(words) > 0 && roles == 0 && len(words[0]) > 2 && strings.HasPrefix(strings.ToLower(cell), words[0]):
		return vocabulary()[words[0]] & endRole // as in node1, or FromNodeId
	}
	return roles
}

// sameHeading reports whether two headings differ at most in letter case and in what joins their words.
func sameHeading(a, b string) bool {
	if len(a) > longestHeading || len(b) > longestHeading {
		return strings.EqualFold(a, b)
	}
	return strings.EqualFold(joiners.Replace(a), joiners.Replace(b))
}

var joiners = strings.NewReplacer("_", "", " ", "", "-", "")

// IsCostLabel reports whether a cell is the formats' own word for costs.
func IsCostLabel(cell string) bool {
	return len(cell) >= len("cost") && len(cell) <= longestHeading && stem(cell) == "cost"
}

// SuggestsCost reports whether a heading may be that of costs.
func SuggestsCost(cell string) bool { return rolesOf(cell)&(priceRole|costRole) != 0 }

// SuggestsPrice reports whether a heading is surely that of costs.
func SuggestsPrice(cell string) bool { return rolesOf(cell)&priceRole != 0 }

// SuggestsDetail reports whether a heading may be that of weights, or of some other number that no distance is.
func SuggestsDetail(cell string) bool {
	return len(cell) <= longestHeading && vocabulary()[stem(cell)]&detailRole != 0
}

// SuggestsNeed reports whether a heading may be that of what elements need.
func SuggestsNeed(cell string) bool {
	return slices.Contains([]string{"need", "time", "demand", "count", "required", "requirement", "target"}, stem(cell))
}

// SuggestsMost reports whether a heading may be that of the most that elements may get.
func SuggestsMost(cell string) bool {
	return slices.Contains([]string{"most", "max", "maximum", "limit", "cap", "capacity"}, stem(cell))
}

// SuggestsTotal reports whether a name may be that of a spreadsheet's sums, or of some other summary.
func SuggestsTotal(cell string) bool {
	return len(cell) <= len("column totals:") && rolesOf(cell)&totalRole != 0
}

// SuggestsEnds reports whether two headings may be those of the ends of edges.
func SuggestsEnds(a, b string) bool { return rolesOf(a)&rolesOf(b)&endRole != 0 }

// UnitOf returns the unit that a heading such as "distance (km)" names. A short word that is not its last may be any
// other, as in "min_time".
func UnitOf(heading string) table.Unit {
	words := wordsOf(heading)
	for i, word := range slices.Backward(words) {
		if i > 0 && words[i-1] == "nautical" {
			word = "nmi"
		}
		isAmbiguous := len(word) == 1 || word == "min" || word == "second"
		if unit, known := table.UnitOf(word); known && (i == len(words)-1 || !isAmbiguous) {
			return unit
		}
	}
	return table.Unit{}
}

func columnOf(row table.Row, word string) int {
	return slices.IndexFunc(row.Cells, func(cell string) bool { return stem(cell) == word })
}

// NamesSetAndElement reports whether a row has the formats' own headings for pairs.
func NamesSetAndElement(row table.Row) bool {
	return columnOf(row, "set") >= 0 && columnOf(row, "element") >= 0
}

// arePairHeadings reports whether two headings are those of a set and an element, in either order.
func arePairHeadings(a, b role) bool {
	return a&setRole != 0 && b&elementRole != 0 || a&elementRole != 0 && b&setRole != 0
}

func isPairsHeader(row table.Row) bool {
	return NamesSetAndElement(row) ||
		arePairHeadings(rolesOf(row.Cell(row.Indent())), rolesOf(row.Cell(row.Indent()+1)))
}

func hasDigit(cell string) bool { return strings.ContainsFunc(cell, unicode.IsDigit) }

// isWordy reports whether a cell could be a heading.
func isWordy(cell string) bool { return utf8.RuneCountInString(cell) > 1 && !hasDigit(cell) }

// IsTotalLabel reports whether a name is surely that of a spreadsheet's sums.
func IsTotalLabel(cell string) bool {
	const shortest = len("sum")
	if len(cell) < shortest || len(cell) > len("column totals:") || cell[len(cell)-1]-'0' <= 9 ||
		!strings.ContainsRune("tsga", rune(cell[0]|0x20)) {
		return false
	}
	return slices.Contains([]string{
		"total", "grand total", "subtotal", "sum", "average", "gesamt", "summe", "totaal", "totale",
	}, stem(cell))
}

// NamesCoordinates reports whether some headings, in lower case, have those of a place. Where distances are not in
// question, x and y may be anything.
func NamesCoordinates(headings []string, withRadius bool) bool {
	has := func(words ...string) bool {
		return slices.ContainsFunc(headings, func(h string) bool { return slices.Contains(words, h) })
	}
	return has("lat", "latitude") || withRadius && has("x") && has("y") && !has("z")
}
