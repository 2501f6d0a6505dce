package format

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// listDivider joins the names of a JSON list in one cell. No name has it.
const listDivider = "\x00"

// jsonTable gathers the rows of a table that is written as JSON.
type jsonTable struct {
	header []string
	column map[string]int
	rows   []table.Row
	lists  []int // the columns that hold lists
}

// cell returns a value as a table has it.
func (j *jsonFile) cell(v jsonValue) (cell string, err error) {
	switch v.raw[0] {
	case 'n', '{':
		return "", nil
	case 't', 'f':
		return string(v.raw), nil
	case '[':
		names, err := j.names(v, "names")
		return strings.Join(names, listDivider), err
	}
	cell, err = jsonName(v.raw)
	return strings.TrimSpace(cell), j.fault(v, err)
}

func (t *jsonTable) add(j *jsonFile, at jsonValue, members []jsonValue) error {
	row := table.Row{Line: j.lineOf(at)}
	for _, member := range members {
		column, known := t.column[member.key]
		if !known {
			column, t.column[member.key], t.header = len(t.header), len(t.header), append(t.header, member.key)
		}
		cell, err := j.cell(member)
		if err != nil {
			return err
		}
		row.Set(column, cell, member.raw[0] == '-' || member.raw[0]-'0' <= 9)
		if member.raw[0] == '[' && !slices.Contains(t.lists, column) {
			t.lists = append(t.lists, column)
		}
	}
	t.rows = append(t.rows, row)
	return nil
}

// open returns the table.
func (t *jsonTable) open() (*table.Table, error) {
	rows := t.rows
	if t.header != nil {
		rows = append([]table.Row{{Line: 1, Cells: t.header}}, rows...)
	}
	opened, err := table.New(0, func() (row table.Row, err error) {
		if len(rows) == 0 {
			return row, io.EOF
		}
		row, rows = rows[0], rows[1:]
		row.Cells = append(row.Cells, "") // it lacks no separator
		return row, nil
	})
	if err == nil && len(opened.Head) == 0 {
		err = errEmpty
	}
	return opened, err
}

// records returns a list of objects as a table. In an object of objects, the keys are a first column of names.
func (j *jsonFile) records(objects jsonGroup) (*jsonTable, error) {
	t := &jsonTable{column: map[string]int{}}
	for _, object := range objects.parts {
		members, err := j.parts(object, '{', "an object")
		if err == nil && slices.Contains(keysOf(members), "geometry") {
			members, err = j.feature(members)
		}
		if objects.isObject {
			members = append([]jsonValue{{key: "set", raw: json.RawMessage(text.JSON(object.key))}}, members...)
		}
		if err = cmp.Or(err, t.add(j, object, members)); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// feature returns the members of a GeoJSON point as those of a record.
func (j *jsonFile) feature(members []jsonValue) (record []jsonValue, err error) {
	for _, member := range members {
		switch normalKey(member) {
		case "properties":
			properties, _ := j.parts(member, '{', "") // they may be null
			record = append(slices.DeleteFunc(properties, func(v jsonValue) bool {
				return v.raw[0] == '[' ||
					slices.Contains([]string{"lat", "lon", "latitude", "longitude", "lng"}, normalKey(v))
			}), record...)
		case "geometry":
			var point struct{ Coordinates []json.Number }
			if json.Unmarshal(member.raw, &point) != nil || len(point.Coordinates) < 2 ||
				slices.Contains(point.Coordinates, "") {
				return nil, j.fault(member, fmt.Errorf("expected a point, found %s", text.Excerpt(string(member.raw))))
			}
			record = append(record, jsonValue{key: "lon", raw: []byte(point.Coordinates[0])},
				jsonValue{key: "lat", raw: []byte(point.Coordinates[1])})
		}
	}
	return record, nil
}

// readObjects reads records, or an object whose objects are the rows of a sparse matrix.
func (j *jsonReader) readObjects(ctx context.Context, objects jsonGroup) (*model.Problem, error) {
	hints := j.hints()
	hints.Header = string(WithHeader)
	first, _ := j.parts(objects.parts[0], '{', "")
	isRecord := slices.ContainsFunc(first, func(v jsonValue) bool { return v.raw[0] == '[' }) ||
		layout.NamesCoordinates(keysOf(first), j.Radius != nil)
	if objects.isObject && !isRecord {
		return j.readSparse(ctx, objects, hints)
	}
	t, err := j.records(objects)
	if err != nil {
		return nil, err
	}
	if len(t.lists) > 1 && hints.Element == "" {
		var choices []doubt.Choice
		for _, column := range t.lists {
			choices = append(choices,
				doubt.To(strconv.Quote(t.header[column])+" holds the elements", "--element-column", t.header[column]))
		}
		return nil, doubt.New("the records have several lists", choices...)
	} else if len(t.lists) > 0 {
		hints.Element, hints.Split = cmp.Or(hints.Element, strconv.Itoa(t.lists[0]+1)), listDivider
	}
	return j.readAsTable(ctx, t, hints)
}

func (j *jsonReader) readAsTable(ctx context.Context, t *jsonTable, hints layout.Hints) (*model.Problem, error) {
	opened, err := t.open()
	if err != nil {
		return nil, err
	}
	return j.readLaidOut(ctx, opened, hints)
}

// readSparse reads {"set": {"element": mark or distance}}. For a graph, any value is an edge.
func (j *jsonReader) readSparse(ctx context.Context, objects jsonGroup, hints layout.Hints) (*model.Problem, error) {
	t := &jsonTable{header: []string{"set", "element", "covered", "cost"}}
	if j.Radius != nil {
		t.header[2] = "distance"
	}
	for _, object := range objects.parts {
		members, _ := j.parts(object, '{', "")
		row := table.Row{Line: j.lineOf(object), Cells: []string{object.key}}
		for _, member := range members {
			cell, err := j.cell(member)
			_, isMark := table.Mark(cell)
			switch isNumber := member.raw[0]-'0' <= 9; {
			case layout.IsCostLabel(member.key):
				row.Set(3, cell, isNumber)
			case j.Graph != "" && member.raw[0] == '{':
				t.rows = append(t.rows, table.Row{Line: row.Line, Cells: []string{object.key, member.key, "1"}})
			case j.Radius == nil && (!isMark || member.raw[0] == '{') && (j.Graph == "" || !isNumber):
				err = cmp.Or(err,
					fmt.Errorf("expected a mark such as 1 or true for %q, found %s; distances need --radius",
						member.key, text.Excerpt(string(member.raw))))
			default:
				pair := table.Row{Line: row.Line, Cells: []string{object.key, member.key}}
				pair.Set(2, cell, isNumber)
				t.rows = append(t.rows, pair)
			}
			if err != nil {
				return nil, j.fault(member, err)
			}
		}
		t.rows = append(t.rows, row)
	}
	hints.Shape, hints.Split = layout.Pairs, layout.NoneWord
	p, err := j.readAsTable(ctx, t, hints)
	j.account.sets, j.account.elements = "outer keys", "inner keys"
	return p, err
}

// isTableOfLists tells a matrix or pairs from sets. No set lists an element twice, as a row of marks does.
func (j *jsonReader) isTableOfLists(lists jsonGroup) (bool, error) {
	if j.Format.isLayout() || j.Radius != nil || j.Graph != "" {
		return j.Format != Lists, nil
	}
	width, areMarks := -1, true
	var firsts, seconds []string
	for _, list := range lists.parts[:min(len(lists.parts), 1000)] {
		items, _ := j.parts(list, '[', "")
		if width >= 0 && len(items) != width || len(items) < 2 {
			return false, nil
		}
		width, firsts, seconds = len(items), append(firsts, string(items[0].raw)), append(seconds, string(items[1].raw))
		areMarks = areMarks && !slices.ContainsFunc(items, func(v jsonValue) bool {
			return !slices.Contains([]string{"0", "1", "0.0", "1.0", "true", "false"}, string(v.raw))
		})
	}
	areApart := !slices.ContainsFunc(firsts, func(name string) bool { return slices.Contains(seconds, name) })
	asSets := doubt.To("each is the elements of a set", "--format", "lists")
	switch {
	case areMarks && width > 2:
		return true, nil
	case areMarks:
		return false, doubt.New("the lists hold only 0 and 1",
			doubt.To("they are the rows of a matrix", "--format", "matrix"), asSets)
	case width == 2 && areApart && len(firsts) > 1 && firsts[0][0] == '"':
		return false, doubt.New("every list has two names, of two kinds",
			doubt.To("each is a set and an element", "--format", "pairs"), asSets)
	}
	return false, nil
}

func (j *jsonReader) readRowLists(ctx context.Context, lists jsonGroup) (*model.Problem, error) {
	t, hints, isSquare := new(jsonTable), j.hints(), true
	for _, list := range lists.parts {
		items, _ := j.parts(list, '[', "")
		row := table.Row{Line: j.lineOf(list)}
		for column, item := range items {
			cell, err := j.cell(item)
			if err != nil {
				return nil, err
			}
			row.Set(column, cell, item.raw[0]-'0' <= 9)
		}
		t.rows, isSquare = append(t.rows, row), isSquare && len(items) == len(lists.parts) && len(items) > 3
	}
	hints.Header = string(NoHeader)
	if hints.Shape == "" && j.Graph != "" && !isSquare {
		hints.Shape = layout.Pairs
	}
	hints.Shape = cmp.Or(hints.Shape, layout.Matrix)
	return j.readAsTable(ctx, t, hints)
}

// openAnyTable opens a table beside the problem: text, a workbook, or JSON records.
func (r *reader) openAnyTable(ctx context.Context, source io.Reader) (*table.Table, error) {
	if err := r.open(ctx, source); err != nil {
		return nil, err
	}
	if r.workbook != nil {
		return r.openTable(ctx)
	}
	if head, err := r.head(); err != nil || !isJSON(head) {
		return r.openTable(ctx)
	}
	file, err := r.loadJSON()
	if err != nil {
		return nil, err
	}
	top, err := file.top()
	if err == nil {
		top, _, _, err = (&jsonReader{reader: r, jsonFile: file}).unwrap(top)
	}
	if err != nil {
		return nil, err
	}
	t, err := file.records(top)
	if err != nil {
		return nil, err
	}
	return t.open()
}
