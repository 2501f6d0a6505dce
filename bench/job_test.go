package main

import (
	"slices"
	"testing"

	"github.com/minic-solver/minic/internal/problem/model"
)

func TestFalseClaimsAreCaught(t *testing.T) {
	problem := &model.Problem{Sets: model.Numbered(3, 1), Elements: model.Numbered(2, 1)}
	problem.Holders.Add(0, 2)
	problem.Holders.Add(1, 2)
	j := &job{entry: entry{bestKnown: 1}, problem: problem}
	if cost, err := j.check(claim{sets: []int{0, 1}, bound: 1}); cost != 2 || err != nil {
		t.Errorf("a true claim gave %v and %v", cost, err)
	}
	for _, c := range []claim{
		{sets: []int{0}}, {sets: []int{3}}, {sets: []int{0, 1}, proved: true},
		{sets: []int{0, 1}, bound: 2}, {proved: true},
	} {
		if _, err := j.check(c); err == nil {
			t.Errorf("%+v passed", c)
		}
	}
}

func TestReadsAPeersValues(t *testing.T) {
	c, err := parseValues("x1 1\nx2 -0\n  2 x3   0.9999999   5\n# Dual solution values\nx2 7\n", true)
	if err != nil || !slices.Equal(c.sets, []int{0, 2}) {
		t.Errorf("%v and %v", c.sets, err)
	}
}
