package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

func mpsSections() []string {
	return []string{
		"NAME", "OBJSENSE", "OBJNAME", "ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA",
	}
}

type mpsReader struct {
	linear
	line      int
	section   string
	objective string
	senses    []byte            // of the rows: N, G, L or E
	column    string            // of the last card
	integer   bool              // between markers
	vectors   map[string]string // the one vector of each section
	ranges    map[int32]number
}

// readMPS reads fixed and free MPS. A card is taken by its words or, if those make no sense, by its columns.
func (r *reader) readMPS() (*model.Problem, error) {
	m := &mpsReader{vectors: make(map[string]string), ranges: make(map[int32]number)}
	err := r.eachLine(func(number int, line string) error {
		m.line = number
		if line[0] == '*' {
			// PuLP states the sense only in a comment.
			if sense, stated := strings.CutPrefix(strings.ToUpper(line), "*SENSE:"); stated {
				m.maximise = strings.HasPrefix(strings.TrimSpace(sense), "MAX")
			}
			m.aliases.readComment(line[1:])
			return nil
		}
		return m.readCard(r.text.Text)
	})
	if err == nil && m.section != "ENDATA" {
		err = errorAt(m.line, "expected ENDATA, found the end of the file")
	}
	if err != nil {
		return nil, err
	}
	if row, found := m.elements.Find(m.objective); m.objective != "" && (!found || m.senses[row] != 'N') {
		return nil, fmt.Errorf("expected OBJNAME to name a row of type N, found %q", m.objective)
	}
	for i, size := range m.ranges {
		if row := &m.rows[i]; m.senses[i] == 'G' || m.senses[i] == 'E' && !size.isNegative {
			row.upper = row.lower.plus(size.negatedIf(size.isNegative))
		} else if m.senses[i] != 'N' {
			row.lower = row.upper.plus(size.negatedIf(!size.isNegative))
		}
	}
	return r.covering(&m.linear)
}

func (m *mpsReader) readCard(card string) error {
	words := strings.Fields(card)
	if at := slices.IndexFunc(words, m.startsComment); at > 1 {
		words = words[:at]
	}
	first, isEarly := strings.ToUpper(words[0]), len(m.rows) == 0
	switch {
	case m.section == "ENDATA":
		return fmt.Errorf("expected the end of the file after ENDATA, found %s", text.Excerpt(card))
	case slices.Contains(mpsSections(), first) && (len(words) == 1 || isEarly):
		m.section, words = first, words[1:]
		if len(words) == 0 || first == "NAME" {
			return nil
		}
	case m.section != "OBJSENSE" && m.section != "OBJNAME" &&
		(len(words) == 1 || m.section == "" || m.section == "NAME"):
		return fmt.Errorf("expected a card, or one of the sections %s, found %s", strings.Join(mpsSections(), ", "),
			text.Excerpt(card))
	}
	switch m.section {
	case "OBJSENSE":
		sense := strings.ToUpper(words[0])
		m.maximise = strings.HasPrefix(sense, "MAX")
		if !m.maximise && !strings.HasPrefix(sense, "MIN") {
			return fmt.Errorf("expected MIN or MAX, found %s", text.Excerpt(words[0]))
		}
		return nil
	case "OBJNAME":
		m.objective = words[0]
		return nil
	case "USERCUTS": // the other rows imply these
		return m.readRow("N", strings.Join(words[1:], " "))
	case "ROWS", "LAZYCONS":
		return m.readRow(strings.ToUpper(words[0]), strings.Join(words[1:], " "))
	case "BOUNDS":
		return m.readBound(words, card)
	}
	return m.readValues(words, card)
}

// startsComment reports whether a word starts with a $, and is not a name that the model has.
func (m *mpsReader) startsComment(word string) bool {
	if word[0] != '$' {
		return false
	}
	_, isRow := m.elements.Find(word)
	_, isVariable := m.sets.Find(word)
	return !isRow && !isVariable
}

func (m *mpsReader) readRow(sense, name string) error {
	if len(sense) != 1 || !strings.ContainsAny(sense, "NGLE") {
		return fmt.Errorf("expected a row of type N, G, L or E, found %s", text.Excerpt(sense))
	}
	row, err := m.addRow(name, m.line)
	if err != nil {
		return err
	}
	m.senses = append(m.senses, sense[0])
	if sense == "N" && m.objective == "" && m.section == "ROWS" {
		m.objective = name
	}
	m.setSide(row, number{})
	return nil
}

func (m *mpsReader) setSide(row int32, side number) {
	if m.senses[row] == 'G' || m.senses[row] == 'E' {
		m.rows[row].lower = side
	}
	if m.senses[row] == 'L' || m.senses[row] == 'E' {
		m.rows[row].upper = side
	}
}

// fixedFields returns fields 2 to 6 of a card, up to the last that is filled, or nil if it strays from their columns.
func fixedFields(card string) []string {
	var fields []string
	card, end := fmt.Sprintf("%-61s", card), 3
	for _, span := range [][2]int{{4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		if len(fields) > 0 && card[span[0]] == '$' {
			break
		} else if strings.TrimSpace(card[end:span[0]]) != "" {
			return nil
		}
		fields, end = append(fields, strings.Join(strings.Fields(card[span[0]:span[1]]), " ")), span[1]
	}
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// mpsValue is a number for a row.
type mpsValue struct {
	row    int32
	number number
}

// parseValues reads a name, which may be left out, and one or two pairs of a row and a number.
func (m *mpsReader) parseValues(fields []string) (name string, values []mpsValue, err error) {
	if len(fields)%2 == 1 {
		name, fields = fields[0], fields[1:]
	}
	if len(fields) != 2 && len(fields) != 4 {
		return "", nil, errors.New("expected a name, and one or two pairs of a row and a number")
	}
	for ; len(fields) > 0; fields = fields[2:] {
		row, found := m.elements.Find(fields[0])
		if !found {
			return "", nil, fmt.Errorf("expected a row of the ROWS section, found %s", text.Excerpt(fields[0]))
		}
		number, err := parseNumber(fields[1])
		if err != nil {
			return "", nil, err
		}
		values = append(values, mpsValue{int32(row), number})
	}
	return name, values, nil
}

// readValues reads a card of COLUMNS, RHS or RANGES.
func (m *mpsReader) readValues(words []string, card string) error {
	if len(words) > 1 && strings.EqualFold(words[len(words)-2], "'MARKER'") {
		marker := strings.ToUpper(words[len(words)-1])
		m.integer = marker == "'INTORG'"
		if !m.integer && marker != "'INTEND'" {
			return fmt.Errorf("expected the marker 'INTORG' or 'INTEND', found %s", text.Excerpt(marker))
		}
		return nil
	}
	name, values, err := m.parseValues(words)
	if err != nil {
		var errFixed error
		name, values, errFixed = m.parseValues(fixedFields(card))
		if errFixed != nil {
			return err
		}
	}
	if m.section == "COLUMNS" {
		m.column = cmp.Or(name, m.column)
		return m.addEntries(values)
	}
	for _, value := range values {
		if m.section == "RANGES" {
			m.ranges[value.row] = value.number
		} else {
			m.constant = m.constant || m.elements.At(int(value.row)) == m.objective && !value.number.isZero()
			m.setSide(value.row, value.number)
		}
	}
	return m.checkVector(name)
}

func (m *mpsReader) addEntries(values []mpsValue) error {
	variable, err := m.variable(m.column, m.line)
	m.variables[variable].integer = m.variables[variable].integer || m.integer
	for i := 0; i < len(values) && err == nil; i++ {
		if m.elements.At(int(values[i].row)) == m.objective {
			err = m.setCost(variable, values[i].number)
		} else {
			err = m.addTerm(values[i].row, variable, values[i].number)
		}
	}
	return err
}

// checkVector refuses a second right-hand side, range or bound vector: only the solver's user knows which is meant.
func (m *mpsReader) checkVector(name string) error {
	m.vectors[m.section] = cmp.Or(m.vectors[m.section], name)
	if name != "" && name != m.vectors[m.section] {
		return fmt.Errorf("expected one vector in %s, found %q and %q", m.section, m.vectors[m.section], name)
	}
	return nil
}

// parseBound reads a vector's name, which may be left out, a variable, and a number if one is needed.
func (m *mpsReader) parseBound(
	fields []string, needsNumber bool,
) (vector string, v *variable, bound number, err error) {
	if len(fields) == 3 || needsNumber && len(fields) == 2 {
		bound, err = parseNumber(fields[len(fields)-1])
		if err != nil {
			return "", nil, bound, err
		}
		fields = fields[:len(fields)-1]
	} else if needsNumber || len(fields) == 0 || len(fields) > 3 {
		return "", nil, bound, errors.New("expected a bound's type, a name, a variable and a number")
	}
	index, found := m.sets.Find(fields[len(fields)-1])
	if !found {
		return "", nil, bound, fmt.Errorf("expected a variable of the COLUMNS section, found %s",
			text.Excerpt(fields[len(fields)-1]))
	}
	return strings.Join(fields[:len(fields)-1], ""), &m.variables[index], bound, nil
}

// parseBoundOfUnused is parseBound for a variable that is in no row and costs nothing. OR-Tools names those only here.
func (m *mpsReader) parseBoundOfUnused(
	fields []string, needsNumber bool,
) (vector string, v *variable, bound number, err error) {
	if want := map[bool]int{false: 2, true: 3}[needsNumber]; len(fields) == want {
		if _, err := m.variable(fields[1], m.line); err != nil {
			return "", nil, bound, err
		}
	}
	return m.parseBound(fields, needsNumber)
}

func (m *mpsReader) readBound(words []string, card string) error {
	kind := strings.ToUpper(words[0])
	needsNumber := slices.Contains([]string{"LO", "UP", "FX", "LI", "UI"}, kind)
	if !needsNumber && !slices.Contains([]string{"BV", "FR", "MI", "PL"}, kind) {
		return fmt.Errorf("expected a bound of type LO, UP, FX, LI, UI, BV, FR, MI or PL, found %s",
			text.Excerpt(words[0]))
	}
	vector, v, bound, err := m.parseBound(words[1:], needsNumber)
	if err != nil {
		var errFixed error
		vector, v, bound, errFixed = m.parseBound(fixedFields(card), needsNumber)
		if errFixed != nil {
			vector, v, bound, errFixed = m.parseBoundOfUnused(words[1:], needsNumber)
			if errFixed != nil {
				return err
			}
		}
	}
	v.integer = v.integer || kind == "LI" || kind == "UI" || kind == "BV"
	switch kind {
	case "LO", "LI":
		v.lower = bound.float()
	case "UP", "UI":
		v.upper = bound.float()
	case "FX":
		v.lower, v.upper = bound.float(), bound.float()
	case "BV":
		v.lower, v.upper = max(v.lower, 0), min(v.upper, 1) // what is fixed stays so
	case "FR", "MI":
		v.lower = math.Inf(-1)
	case "PL":
		v.upper = math.Inf(1)
	}
	return m.checkVector(vector)
}
