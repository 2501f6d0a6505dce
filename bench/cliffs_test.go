package main

import (
	"strings"
	"testing"
	"time"
)

func TestASweepMarksJumpsAndLosses(t *testing.T) {
	after := func(wall time.Duration, proved bool) outcome {
		return outcome{claim: claim{proved: proved}, usage: usage{Wall: wall * time.Millisecond}}
	}
	var out strings.Builder
	printSweep(&out, "f", []int{1, 2, 3}, []*solver{{name: "minic"}, {name: "peer"}}, [][]outcome{
		{after(10, true), after(5, true)}, {after(1000, true), after(500, true)},
		{after(2000, false), after(2000, false)},
	})
	if want := "| f | 1: 0.010, 2: 1.00! (peer 0.500), 3: none |\n"; out.String() != want {
		t.Errorf("got %q", out.String())
	}
}
