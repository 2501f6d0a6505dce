package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Marxan's input is three tables: planning units, which are the sets; features, which are the elements; and what each
// unit holds of each feature. A file of settings may say where they are.

const marxanSettings = "input.dat"

// marxanTables are the settings that name the three tables, and their usual names.
var marxanTables = [3][2]string{{"PUNAME", "pu.dat"}, {"SPECNAME", "spec.dat"}, {"PUVSPRNAME", "puvspr.dat"}}

// findPath returns a path under a folder, as Windows would find it, and whether it is there.
func findPath(folder, path string) (string, bool) {
	if filepath.IsAbs(path) {
		folder = string(filepath.Separator)
	}
	for part := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '/' || r == '\\' }) {
		if _, err := os.Stat(filepath.Join(folder, part)); err != nil {
			entries, _ := os.ReadDir(folder) // the failure shows when the file is opened
			at := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return strings.EqualFold(e.Name(), part) })
			if at >= 0 {
				part = entries[at].Name()
			}
		}
		folder = filepath.Join(folder, part)
	}
	_, err := os.Stat(folder)
	return folder, err == nil
}

func isMarxan(path string, info fs.FileInfo) bool {
	if !info.IsDir() && !strings.EqualFold(info.Name(), marxanSettings) {
		return false
	}
	if info.IsDir() {
		_, hasUnits := findPath(path, marxanTables[0][1])
		_, hasFeatures := findPath(path, marxanTables[1][1])
		if hasUnits && hasFeatures {
			return true
		}
		path, _ = findPath(path, marxanSettings)
	}
	settings, err := readMarxanSettings(context.Background(), path)
	return err == nil && settings["PUNAME"]+settings["INPUTDIR"] != ""
}

// readMarxanSettings reads lines of a name in capitals and its value. Marxan passes over all others.
func readMarxanSettings(ctx context.Context, path string) (map[string]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	settings := map[string]string{}
	return settings, text.EachLine(ctx, path, file, func(_ int, line string) error {
		if name := strings.Fields(line)[0]; name == strings.ToUpper(name) {
			settings[name] = strings.TrimSpace(line[len(name):])
		}
		return nil
	})
}

type marxanReader struct {
	*reader
	relation
	locks    model.Rules
	features model.Names       // by their ids
	needs    []*model.Quantity // by feature; nil if it has none
	unknown  []string          // features that have amounts, and are not listed
}

func (r *reader) readMarxan(ctx context.Context, path string, info fs.FileInfo) (*model.Problem, error) {
	r.Format = Marxan
	m := &marxanReader{reader: r}
	paths, err := m.findTables(ctx, path, info)
	if err != nil {
		return nil, err
	}
	for i, read := range []func(*rows) error{m.readUnits, m.readFeatures, m.readHoldings} {
		if err := m.readOne(ctx, paths[i], read); err != nil {
			return nil, locate(err, paths[i])
		}
	}
	if m.unknown != nil {
		r.warn("ignored the amounts of %s, which %s does not list", model.ListSome(m.unknown, len(m.unknown)), paths[1])
	}
	p, err := r.build(&m.relation)
	if err != nil {
		return nil, err
	}
	p.Rules = m.locks
	m.setNeeds(p)
	r.account.sets, r.account.elements = "planning units", "features"
	r.account.details = append(r.account.details,
		fmt.Sprintf("with %d units locked in and %d locked out", len(p.LockedIn), len(p.LockedOut)))
	return p, nil
}

func (m *marxanReader) findTables(ctx context.Context, path string, info fs.FileInfo) (paths [3]string, err error) {
	folder, hasSettings := filepath.Dir(path), true
	if info.IsDir() {
		folder = path
		path, hasSettings = findPath(folder, marxanSettings)
	}
	var settings map[string]string
	if hasSettings {
		settings, err = readMarxanSettings(ctx, path)
	}
	if err := cmp.Or(err, m.checkSettings(settings)); err != nil {
		return paths, locate(err, path)
	}
	// The settings often keep the path on their author's machine.
	for _, inputs := range []string{settings["INPUTDIR"], "input", ""} {
		inputs, _ = findPath(folder, inputs)
		hasAll := true
		for i, name := range marxanTables {
			var isThere bool
			paths[i], isThere = findPath(inputs, cmp.Or(settings[name[0]], name[1]))
			hasAll = hasAll && isThere
		}
		if _, hasBoundaries := findPath(inputs, "bound.dat"); hasAll && hasBoundaries && !hasSettings {
			m.warn("left out the boundaries in bound.dat: the cost is that of the units alone")
		}
		if hasAll {
			return paths, nil
		}
	}
	return paths, fmt.Errorf("expected Marxan's tables %s, %s and %s, found no folder with all three",
		filepath.Base(paths[0]), filepath.Base(paths[1]), filepath.Base(paths[2]))
}

func (m *marxanReader) checkSettings(settings map[string]string) error {
	isSet := func(name string) bool {
		value, _ := strconv.ParseFloat(settings[name], 64) // what is missing is 0
		return value > 0
	}
	if isSet("BLM") {
		m.warn("left out the boundary penalty (BLM %s): the cost is that of the units alone", settings["BLM"])
	}
	if isSet("COSTTHRESH") {
		m.warn("left out the cost threshold; --budget limits the cost")
	}
	switch {
	case settings["ZONESNAME"] != "":
		return errors.New("found zones (ZONESNAME), which minic does not have")
	case settings["BLOCKDEFNAME"] != "":
		return errors.New("found targets by type (BLOCKDEFNAME); give each feature its own in the table of features")
	}
	return nil
}

func (m *marxanReader) readOne(ctx context.Context, path string, read func(*rows) error) error {
	file, err := os.Open(path)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer file.Close()
	source := &reader{Options: Options{Format: Marxan, DecimalMark: m.DecimalMark}}
	if err := source.open(ctx, file); err != nil {
		return err
	}
	if head, err := source.head(); err == nil && len(head) > 0 && !strings.ContainsAny(head[0].text, table.Separators) {
		source.Separator = table.Spaces
	}
	t, err := source.openTable(ctx)
	if err != nil {
		return err
	}
	// As lists, rows may have any width: R writes a table of one column.
	reading := &layout.Reading{Shape: layout.Lists, Header: t.Head[0], Set: layout.None}
	t.Head = t.Head[1:]
	err = read(&rows{Reading: reading, table: t, reader: source})
	m.warnings = append(m.warnings, source.warnings...)
	return err
}

// eachMarxanRow checks that the table has some columns, and visits its rows.
func (t *rows) eachMarxanRow(required []string, visit func(table.Row) error) error {
	for _, heading := range required {
		if t.Find(heading) == layout.None {
			return errorAt(t.Header.Line, "expected a column %q, found %s", heading,
				model.ListSome(t.Header.Cells, t.Header.Width()))
		}
	}
	return t.each(nil, func(row table.Row) error {
		if row.Width() > t.Header.Width() {
			return fmt.Errorf("expected at most %d cells, found %d", t.Header.Width(), row.Width())
		}
		return visit(row)
	})
}

// marxanID returns one spelling of a whole number, which R may write as 1e+05.
func marxanID(cell string) string {
	number, err := decimal.Parse(cell)
	if whole, isWhole := number.Int(); err == nil && isWhole {
		return strconv.FormatInt(whole, 10)
	}
	return cell
}

// notation returns that of some columns. Unless the user says otherwise, 1.234 is no thousand, as it is none to Marxan.
func (m *marxanReader) notation(t *rows, columns ...int) *table.Notation {
	if m.DecimalMark == 0 && t.table.Separator != ';' {
		return t.table.Notation('.')
	}
	return t.table.Notation(m.DecimalMark, columns...)
}

func (m *marxanReader) readUnits(t *rows) error {
	id, cost, status := t.Find("id"), t.Find("cost"), t.Find("status")
	notation := m.notation(t, cost)
	m.warnOfUnused(t, "prob")
	t.watch(m.rules.columns)
	return t.eachMarxanRow([]string{"id"}, func(row table.Row) error {
		name, price := marxanID(row.Cell(id)), decimal.Whole(1)
		unit, err := addNew(&m.sets, "planning unit", name)
		if cost != layout.None && err == nil {
			price, err = costInCell(notation, name, row, cost)
		}
		m.costs = append(m.costs, price)
		switch marxanID(row.Cell(status)) {
		case "", "0", "1": // 1 only starts Marxan's search
		case "2":
			m.locks.LockedIn = append(m.locks.LockedIn, int(unit))
		case "3":
			m.locks.LockedOut = append(m.locks.LockedOut, int(unit))
		default:
			err = fmt.Errorf("expected a status from 0 to 3, found %s", text.Excerpt(row.Cell(status)))
		}
		return cmp.Or(err, t.columns.readRow(name, row))
	})
}

// warnOfUnused names those of some columns that the table has, and that are not all 0 in its first rows.
func (m *marxanReader) warnOfUnused(t *rows, headings ...string) {
	for _, heading := range headings {
		at := t.Find(heading)
		isUsed := func(row table.Row) bool {
			value, _ := row.Estimate(at)
			return value > 0
		}
		if at != layout.None && slices.ContainsFunc(t.table.Head, isUsed) {
			m.warn("left out %s, which is a rule that minic does not have", t.Describe(at))
		}
	}
}

func (m *marxanReader) readFeatures(t *rows) error {
	id, name := t.Find("id"), t.Find("name")
	notation := m.notation(t, t.Find("amount"), t.Find("target"), t.Find("prop"))
	m.warnOfUnused(t, "target2", "targetocc", "sepnum", "ptarget1d", "ptarget2d")
	return t.eachMarxanRow([]string{"id"}, func(row table.Row) error {
		key := marxanID(row.Cell(id))
		if _, err := addNew(&m.features, "feature", key); err != nil {
			return err
		}
		label := cmp.Or(text.FromCell(row.Cell(name)), key)
		if _, isTaken := m.elements.Find(label); isTaken {
			label += " (" + key + ")"
		}
		_, errName := addNew(&m.elements, "feature", label)
		need, err := m.needIn(t, notation, row, label)
		m.needs = append(m.needs, need)
		return cmp.Or(errName, err)
	})
}

// needIn returns a feature's share if that is above 0, as Marxan does, and otherwise its target.
func (m *marxanReader) needIn(
	t *rows, notation *table.Notation, row table.Row, feature string,
) (need *model.Quantity, _ error) {
	for _, heading := range []string{"amount", "target", "prop"} { // prioritizr calls the target an amount
		at := t.Find(heading)
		if cell := row.Cell(at); cell == "" || cell == "-1" || cell == "NA" {
			continue
		}
		kind := amount{noun: heading, owner: "feature", form: anyAmount}
		number, err := kind.inCell(notation, feature, row, at)
		stated := &model.Quantity{Number: number.Rat(), IsShare: heading == "prop"}
		if err == nil && stated.IsMoreThanAll() {
			err = fmt.Errorf("expected a prop from 0 to 1, found %s", text.Excerpt(row.Cell(at)))
		}
		if err != nil {
			return nil, err
		}
		if need == nil || !number.IsZero() {
			need = stated
		}
	}
	return need, nil
}

func (m *marxanReader) readHoldings(t *rows) error {
	species, pu, amount := t.Find("species"), t.Find("pu"), t.Find("amount")
	notation, seen := m.notation(t, amount), map[string]bool{}
	m.warnOfUnused(t, "prob")
	return t.eachMarxanRow([]string{"species", "pu", "amount"}, func(row table.Row) error {
		unit, isUnit := m.sets.Find(marxanID(row.Cell(pu)))
		id := marxanID(row.Cell(species))
		feature, isFeature := m.features.Find(id)
		switch {
		case !isUnit:
			return fmt.Errorf("expected the id of a planning unit, found %s", text.Excerpt(row.Cell(pu)))
		case isFeature:
			return m.addAmountIn(notation, row, amount, int32(unit), int32(feature))
		case !seen[id]:
			seen[id], m.unknown = true, append(m.unknown, id)
		}
		return nil
	})
}

// setNeeds leaves a feature with no target to the option Target, if that is given.
func (m *marxanReader) setNeeds(p *model.Problem) {
	var lacking []string
	for feature, need := range m.needs {
		if need != nil {
			p.SetNeed(feature, *need)
		} else if m.Target == "" {
			p.SetNeed(feature, model.Quantity{Number: decimal.Whole(0).Rat()})
			lacking = append(lacking, p.Elements.At(feature))
		}
	}
	if lacking != nil && m.Needs == nil {
		m.warn("%s have no target, and need nothing; --target gives them one", model.ListSome(lacking, len(lacking)))
	}
}
