package format

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// jsonFile is the text of a JSON file, or of JSON Lines.
type jsonFile struct {
	whole        []byte
	offset, line int // the last place whose line was asked for
}

// jsonValue is a valid value, its key if it has one, and where it starts in the file.
type jsonValue struct {
	key    string
	raw    json.RawMessage
	offset int
}

// jsonGroup is the members of an object, or the items of a list.
type jsonGroup struct {
	parts    []jsonValue
	isObject bool
}

func (r *reader) loadJSON() (*jsonFile, error) {
	j, lines := new(jsonFile), r.lines()
	for lines.Next() {
		j.whole = append(append(j.whole, lines.Text...), '\n')
	}
	if lines.Err() != nil {
		return nil, &Error{Line: lines.Number, Err: lines.Err()}
	}
	return j, nil
}

// top returns the parts of the file's value. Several values count as a list or, if each has one key of its own, as one
// object.
func (j *jsonFile) top() (jsonGroup, error) {
	var values []jsonValue
	for decoder := json.NewDecoder(bytes.NewReader(j.whole)); ; {
		var v jsonValue
		err := decoder.Decode(&v.raw)
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			v.offset = max(int(syntax.Offset)-1, 0)
		} else {
			v.offset = int(decoder.InputOffset()) - len(v.raw)
			if errors.Is(err, io.ErrUnexpectedEOF) {
				v.offset, err = max(len(j.whole)-1, 0), errors.New("unexpected end of JSON input")
			}
		}
		if errors.Is(err, io.EOF) && len(values) > 0 {
			break
		} else if err != nil {
			return jsonGroup{}, j.fault(v, fmt.Errorf("expected JSON: %w", err))
		}
		values = append(values, v)
	}
	joined := jsonGroup{isObject: true}
	for _, v := range values {
		one, err := j.group(v)
		if len(values) == 1 && !isLoneRecord(one) || err != nil {
			return one, err
		} else if !one.isObject || len(one.parts) != 1 {
			return jsonGroup{parts: values}, nil
		}
		joined.parts = append(joined.parts, one.parts...)
	}
	return joined, nil
}

// isLoneRecord reports whether an object is one set, as in JSON Lines of one line.
func isLoneRecord(g jsonGroup) bool {
	at := slices.Index(keysOf(g.parts), "name")
	return g.isObject && at >= 0 && g.parts[at].raw[0] == '"' && slices.Contains(keysOf(g.parts), "elements") &&
		!slices.Contains(keysOf(g.parts), "sets")
}

func (j *jsonFile) group(v jsonValue) (jsonGroup, error) {
	opening := byte('[')
	if v.raw[0] == '{' {
		opening = '{'
	}
	parts, err := j.parts(v, opening, "an object or a list")
	return jsonGroup{parts, opening == '{'}, err
}

// lineOf is quick for values in the order of the file.
func (j *jsonFile) lineOf(v jsonValue) int {
	offset := min(v.offset, len(j.whole))
	if offset < j.offset {
		j.offset, j.line = 0, 0
	}
	j.line, j.offset = j.line+bytes.Count(j.whole[j.offset:offset], []byte("\n")), offset
	return j.line + 1
}

func (j *jsonFile) fault(at jsonValue, err error) error {
	if _, located := errors.AsType[*Error](err); located || err == nil {
		return err
	}
	return &Error{Line: j.lineOf(at), Err: err}
}

func normalKey(member jsonValue) string { return strings.ToLower(strings.TrimSpace(member.key)) }

func keysOf(members []jsonValue) []string {
	keys := make([]string, len(members))
	for i, member := range members {
		keys[i] = normalKey(member)
	}
	return keys
}

// parts returns the members of an object or the items of an array, whichever opening asks for.
func (j *jsonFile) parts(v jsonValue, opening byte, expected string) (parts []jsonValue, err error) {
	if v.raw[0] != opening {
		return nil, j.fault(v, fmt.Errorf("expected %s, found %s", expected, text.Excerpt(string(v.raw))))
	}
	// The whole is valid, so only the ends of values need to be found.
	next := func(from int) jsonValue {
		from = len(v.raw) - len(bytes.TrimLeft(v.raw[from:], " \t\r\n,:"))
		return jsonValue{raw: v.raw[from : from+jsonLength(v.raw[from:])], offset: v.offset + from}
	}
	endOf := func(part jsonValue) int { return part.offset - v.offset + len(part.raw) }
	for part := next(1); len(part.raw) > 0 && err == nil; part = next(endOf(part)) {
		if opening == '{' {
			key := part.raw
			part = next(endOf(part))
			part.key, err = jsonName(key)
		}
		parts = append(parts, part)
	}
	return parts, err
}

// jsonLength returns that of the value with which some valid JSON starts, or 0 at a closing bracket.
func jsonLength(valid []byte) int {
	if valid[0] != '"' && valid[0] != '[' && valid[0] != '{' {
		return bytes.IndexAny(valid, " \t\r\n,]}")
	}
	depth, isInString := 0, false
	for i := 0; ; i++ {
		switch c := valid[i]; {
		case c == '"':
			isInString = !isInString
		case c == '\\':
			i++
		case isInString:
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		}
		if depth == 0 && !isInString {
			return i + 1
		}
	}
}

// names reads a list of strings and numbers. The result is not nil.
func (j *jsonFile) names(list jsonValue, whose string) ([]string, error) {
	items, err := j.parts(list, '[', "a list of "+whose)
	names := make([]string, len(items))
	for i := 0; i < len(items) && err == nil; i++ {
		names[i], err = jsonName(items[i].raw)
		err = j.fault(items[i], cmp.Or(err, model.CheckName(names[i])))
	}
	return names, err
}

// jsonName reads a string, or a number, of which 1 and 1.0 are the same.
func jsonName(raw json.RawMessage) (name string, err error) {
	switch {
	case raw[0] == '"' && bytes.IndexByte(raw, '\\') < 0 && utf8.Valid(raw):
		return string(raw[1 : len(raw)-1]), nil
	case raw[0] == '"':
		err = json.Unmarshal(raw, &name)
		return name, err
	case raw[0] != '-' && raw[0]-'0' > 9:
		return "", fmt.Errorf("expected a name, a string or a number, found %s", text.Excerpt(string(raw)))
	}
	if whole, fraction, _ := strings.Cut(string(raw), "."); strings.Trim(fraction, "0") == "" {
		return whole, nil
	}
	return string(raw), nil
}
