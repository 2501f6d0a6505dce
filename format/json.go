package format

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/coverage"
	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

type jsonReader struct {
	*reader
	*jsonFile
	builder model.Builder
	unread  []string // keys
}

// readJSON reads sets as lists or objects, in a list or an object. What is a table in all but syntax is read as one.
func (r *reader) readJSON(ctx context.Context) (*model.Problem, error) {
	file, err := r.loadJSON()
	if err != nil {
		return nil, err
	}
	j := &jsonReader{reader: r, jsonFile: file}
	top, err := j.top()
	switch {
	case err != nil:
		return nil, err
	case coverage.IsReport(keysOf(top.parts)):
		return r.readReport(file.whole)
	case len(top.parts) > 0 && top.parts[0].raw[0] == '{' && bytes.HasPrefix(top.parts[0].raw, []byte(`{"Time":`)) &&
		isGoTestEvent(string(top.parts[0].raw)):
		return nil, errors.New(
			"found the output of 'go test -json', which has times but no coverage; give it to --costs")
	case r.Format == Coverage:
		return nil, errors.New("expected the JSON of coverage.py, or a mutation report")
	}
	sets, required, costs, err := j.unwrap(top)
	if err != nil {
		return nil, err
	}
	p, err := j.readSets(ctx, sets)
	if err == nil && costs.raw != nil {
		p, err = j.withCostsIn(costs, p)
	}
	r.Format = JSON
	if j.unread != nil {
		r.warn("ignored the keys %s", model.ListSome(j.unread, len(j.unread)))
	}
	if required == nil || err != nil {
		return p, err
	}
	narrowed := p.Requiring(required)
	if narrowed.Holders.Entries() < p.Holders.Entries() {
		r.warn(`some sets hold elements that the outer "elements" lacks; those need not be covered`)
	}
	return narrowed, nil
}

// unwrap finds the sets in an object such as {"universe": […], "sets": …, "costs": …}. The elements are nil if it lists
// none.
func (j *jsonReader) unwrap(top jsonGroup) (sets jsonGroup, required []string, costs jsonValue, err error) {
	at := slices.IndexFunc(top.parts, func(m jsonValue) bool { return top.isObject && holdsTheSets(m, top.parts) })
	if at < 0 {
		return top, nil, costs, nil
	}
	fields, err := j.fields(top.parts, normalKey(top.parts[at]), "elements", "universe", "costs", "weights")
	if outer := firstGiven(fields[1], fields[2]); err == nil && outer.raw != nil {
		required, err = j.names(outer, "the elements")
	}
	if err == nil {
		sets, err = j.group(fields[0])
		costs = firstGiven(fields[3], fields[4])
	}
	return sets, required, costs, err
}

func firstGiven(a, b jsonValue) jsonValue {
	if a.raw == nil {
		return b
	}
	return a
}

// holdsTheSets tells a collection of sets from one set whose name is, say, "sets".
func holdsTheSets(member jsonValue, members []jsonValue) bool {
	isNamed := slices.Contains([]string{"sets", "subsets"}, normalKey(member))
	switch first := bytes.TrimSpace(member.raw[1:]); {
	case member.raw[0] == '{':
		return isNamed && (bytes.Contains(member.raw, []byte("[")) || len(members) == 1)
	case member.raw[0] != '[':
		return false
	case first[0] == ']':
		return isNamed && (len(members) == 1 || slices.Contains(keysOf(members), "elements"))
	default:
		isOnlyList := !slices.ContainsFunc(members, func(other jsonValue) bool {
			return other.offset != member.offset && other.raw[0] == '['
		})
		return isNamed && (first[0] == '{' || first[0] == '[') || first[0] == '{' && isOnlyList
	}
}

func (j *jsonReader) readSets(ctx context.Context, sets jsonGroup) (_ *model.Problem, err error) {
	areAll := func(opening byte) bool {
		return !slices.ContainsFunc(sets.parts, func(v jsonValue) bool { return v.raw[0] != opening })
	}
	switch {
	case len(sets.parts) == 0:
	case areAll('{') && !sets.isObject && j.isNamedSet(sets.parts[0]):
		for i := 0; i < len(sets.parts) && err == nil; i++ {
			err = j.fault(sets.parts[i], j.readSet(sets.parts[i]))
		}
	case areAll('{'):
		return j.readObjects(ctx, sets)
	case areAll('[') && !sets.isObject:
		if isTable, err := j.isTableOfLists(sets); err != nil {
			return nil, err
		} else if isTable {
			return j.readRowLists(ctx, sets)
		}
		fallthrough
	default:
		for i := 0; i < len(sets.parts) && err == nil; i++ {
			name := sets.parts[i].key
			if !sets.isObject {
				name, j.account.sets = strconv.Itoa(i+1), "by their places"
			}
			err = j.addSet(name, decimal.Whole(1), sets.parts[i])
		}
	}
	if err != nil {
		return nil, err
	}
	p, err := j.builder.Build()
	if err == nil && sets.isObject {
		p = j.withoutUniverse(p)
	}
	return p, err
}

// isNamedSet reports whether an object has the keys of minic's own form, which no flag for tables has overruled.
func (j *jsonReader) isNamedSet(set jsonValue) bool {
	members, _ := j.parts(set, '{', "")
	keys, isOther := keysOf(members), func(key string) bool { return key != "name" && key != "cost" }
	return slices.Contains(keys, "name") &&
		(slices.Contains(keys, "elements") || !slices.ContainsFunc(keys, isOther)) &&
		j.SetColumn+j.ElementColumn+j.CostColumn == ""
}

// withCostsIn takes the costs from a list in the order of the sets, or an object by their names.
func (j *jsonReader) withCostsIn(given jsonValue, p *model.Problem) (*model.Problem, error) {
	group, err := j.group(given)
	if err == nil && len(group.parts) != p.Sets.Len() {
		err = j.fault(given,
			fmt.Errorf("expected a cost for each of %d sets, found %d", p.Sets.Len(), len(group.parts)))
	}
	costs, seen := make([]decimal.Decimal, p.Sets.Len()), make([]bool, p.Sets.Len())
	for i := 0; i < len(group.parts) && err == nil; i++ {
		set, found, part := i, true, group.parts[i]
		if group.isObject {
			set, found = p.Sets.Find(part.key)
		}
		if !found || seen[set] {
			return nil, j.fault(part, fmt.Errorf("expected the name of a set that has no cost yet, found %q", part.key))
		}
		costs[set], err = parseCost(p.Sets.At(set), strings.Trim(string(part.raw), `" `))
		seen[set], err = true, j.fault(part, err)
	}
	if err == nil {
		p.Costs, err = model.NewCosts(costs)
	}
	return p, err
}

// fields returns the members with the given keys, in any letter case. One that is missing has no raw, nor has a null,
// unless it is a cost.
func (j *jsonReader) fields(members []jsonValue, keys ...string) ([]jsonValue, error) {
	fields := make([]jsonValue, len(keys))
	for _, member := range members {
		switch at := slices.Index(keys, strings.ToLower(strings.TrimSpace(member.key))); {
		case at < 0 && layout.SuggestsCost(member.key) && slices.Contains(keys, "cost") &&
			!slices.ContainsFunc(members, isCostField):
			return nil, j.fault(member, fmt.Errorf(`expected the key "cost", found %q`, member.key))
		case at < 0 && !slices.Contains(j.unread, member.key) && len(j.unread) < model.MostListed:
			j.unread = append(j.unread, member.key)
		case at < 0 || string(member.raw) == "null" && keys[at] != "cost":
		case fields[at].raw != nil:
			return nil, j.fault(member, fmt.Errorf("expected the key %q once, found it again", member.key))
		default:
			fields[at] = member
		}
	}
	return fields, nil
}

func isCostField(member jsonValue) bool { return strings.EqualFold(member.key, "cost") }

func (j *jsonReader) readSet(set jsonValue) error {
	members, err := j.parts(set, '{', `a set such as {"name": "a", "elements": ["x"]}`)
	if err != nil {
		return err
	}
	fields, err := j.fields(members, "name", "cost", "elements")
	if err != nil {
		return err
	} else if fields[0].raw == nil || fields[2].raw == nil {
		return fmt.Errorf(`expected a set with a "name" and "elements", found %s`, text.Excerpt(string(set.raw)))
	}
	name, err := jsonName(fields[0].raw)
	cost := decimal.Whole(1)
	if err == nil && fields[1].raw != nil {
		cost, err = parseCost(name, strings.Trim(string(fields[1].raw), `" `))
		err = j.fault(fields[1], err)
	}
	if err != nil {
		return err
	}
	return j.addSet(name, cost, fields[2])
}

func (j *jsonReader) addSet(name string, cost decimal.Decimal, list jsonValue) error {
	elements, err := j.names(list, "the elements of set "+strconv.Quote(name))
	if err != nil {
		return err
	}
	return j.fault(list, j.builder.AddSet(name, cost, elements))
}

func writeJSON(out io.Writer, p *model.Problem) error {
	quoted := make([]string, p.Elements.Len())
	for element := range quoted {
		quoted[element] = text.JSON(p.Elements.At(element))
	}
	fmt.Fprint(out, `{"sets": [`)
	members, before := p.BySet(), "\n"
	for set := range p.Sets.Len() {
		var elements []string
		for _, element := range members.At(int32(set)) {
			elements = append(elements, quoted[element])
		}
		fmt.Fprintf(out, `%s  {"name": %s, "cost": %s, "elements": [%s]}`, before, text.JSON(p.Sets.At(set)),
			p.Scale.Format(p.Cost(set)), strings.Join(elements, ", "))
		before = ",\n"
	}
	fmt.Fprintf(out, "\n], \"elements\": [%s]}\n", strings.Join(quoted, ", "))
	return nil
}
