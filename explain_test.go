package minic_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/minic-solver/minic"
)

// depots has the sets a = {x, y}, b = {y, z} and c = {z}, at the costs 2, 1.5 and 1.
func depots(t *testing.T) *minic.Problem {
	var builder minic.Builder
	for _, pair := range []string{"a x", "b y", "c z", "a y", "b z", "a x"} {
		set, element, _ := strings.Cut(pair, " ")
		builder.Add(set, element)
	}
	builder.SetCost("a", 2)
	builder.SetCost("b", 1.5)
	builder.SetWeight("z", 10)
	problem, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func TestExplainsAndMarshalsAResult(t *testing.T) {
	result, err := minic.Solve(t.Context(), depots(t), minic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := []minic.Role{
		{Set: 0, Elements: 2, Only: []int{0, 1}, SoleHolderOf: []int{0}}, {Set: 2, Elements: 1, Only: []int{2}},
	}
	if roles := result.Explain(); !reflect.DeepEqual(roles, want) || !roles[0].Required() || roles[1].Required() {
		t.Errorf("the roles are %+v", roles)
	}
	if encoded, err := json.Marshal(result); err != nil ||
		!strings.HasPrefix(string(encoded),
			`{"status":"optimal","cost":3,"lower_bound":3,"sets":["a","c"],"uncoverable":[],"covered":12,`) {
		t.Errorf("%s and %v", encoded, err)
	}
	if encoded, err := json.Marshal(minic.Result{}); err != nil ||
		!strings.HasPrefix(string(encoded), `{"status":"unknown","cost":null`) {
		t.Errorf("no result gives %s and %v", encoded, err)
	}
}

func TestVerifyNamesWhatIsMissed(t *testing.T) {
	problem := depots(t)
	result, err := minic.Verify(problem, []int{1}, minic.Options{})
	if !errors.Is(err, minic.ErrNotAnAnswer) || !slices.Equal(result.MissedNames(), []string{"x"}) ||
		strings.Contains(err.Error(), "--") {
		t.Errorf("missed %q, with %v", result.MissedNames(), err)
	}
	within := minic.Options{Question: minic.Question{Budget: new(1.5)}}
	result, err = minic.Verify(problem, []int{1}, within)
	if err != nil || result.Status != minic.Feasible || result.Covered != 11 || result.Cost != 1.5 {
		t.Errorf("%+v and %v", result, err)
	}
	for _, sets := range [][]int{{0}, {1, 2}, {7}, {-1}} {
		_, err = minic.Verify(problem, sets, within)
		if err == nil || strings.Contains(err.Error(), "--") {
			t.Errorf("%v gives %v", sets, err)
		}
	}
}

func TestDescribe(t *testing.T) {
	ring, _ := minic.FromIndices(6, [][]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}, nil)
	info, err := minic.Describe(t.Context(), ring, minic.Options{})
	if err != nil || info.Size != (minic.Size{Sets: 5, Elements: 6, Entries: 10}) ||
		!slices.Equal(info.Uncoverable, []int{5}) || info.Symmetries.Int64() != 10 || len(info.Orbits) != 1 {
		t.Errorf("%+v and %v", info, err)
	}
}

func TestTheBuilderRemembersABadNumber(t *testing.T) {
	for want, spoil := range map[string]func(*minic.Builder){
		`set "a"`: func(
			b *minic.Builder,
		) {
			b.SetCost("a", -1)
		}, `element "x"`: func(b *minic.Builder) { b.SetWeight("x", -1) },
		`"y"`: func(b *minic.Builder) { b.SetNeed("y", -1) },
	} {
		var builder minic.Builder
		spoil(&builder)
		builder.Add("a", "x")
		if _, err := builder.Build(); !errors.Is(err, minic.ErrInvalidProblem) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}
