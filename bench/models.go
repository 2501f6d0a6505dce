package main

import (
	"fmt"
	"io"

	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/problem/model"
	"github.com/minic-solver/minic/internal/reduce"
)

// writeORLib puts each count on a line of its own, as CFT wants it.
func writeORLib(out io.Writer, p *model.Problem) {
	fmt.Fprintln(out, p.Elements.Len(), p.Sets.Len())
	for set := range p.Sets.Len() {
		fmt.Fprintln(out, p.Scale.Format(p.Cost(set)))
	}
	for element := range int32(p.Elements.Len()) {
		fmt.Fprintln(out, p.Holders.Size(element))
		writeHolders(out, p, element, " %d")
		fmt.Fprintln(out)
	}
}

func writeHGR(out io.Writer, p *model.Problem) {
	fmt.Fprintln(out, "p hs", p.Sets.Len(), p.Elements.Len())
	for element := range int32(p.Elements.Len()) {
		writeHolders(out, p, element, "%d ")
		fmt.Fprintln(out)
	}
}

func writeHolders(out io.Writer, p *model.Problem, element int32, format string) {
	for _, set := range p.Holders.At(element) {
		fmt.Fprintf(out, format, set+1)
	}
}

// writeLP names set k, from 1, xk. It writes a term a line, since some readers limit a line's length.
func writeLP(out io.Writer, p *model.Problem) {
	fmt.Fprintln(out, "Minimize\n cost:")
	for set := range p.Sets.Len() {
		fmt.Fprintf(out, " + %s x%d\n", p.Scale.Format(p.Cost(set)), set+1)
	}
	fmt.Fprintln(out, "Subject To")
	for element := range int32(p.Elements.Len()) {
		fmt.Fprintf(out, " e%d:", element+1)
		writeHolders(out, p, element, " + x%d\n")
		fmt.Fprintln(out, " >= 1")
	}
	fmt.Fprintln(out, "Binaries")
	for set := range p.Sets.Len() {
		fmt.Fprintf(out, " x%d\n", set+1)
	}
	fmt.Fprintln(out, "End")
}

// writeReducedWCNF writes what minic's presolve leaves, in the sets' own numbers, with a unit clause for each set that
// it takes.
func writeReducedWCNF(out io.Writer, p *model.Problem) {
	instance := p.Instance(nil, nil)
	reduction := reduce.Presolve(instance.Matrix, reduce.OneCheapest, nil, work.NewMeter(work.Unlimited))
	for _, set := range instance.SetsOf(reduction.Taken) {
		fmt.Fprintln(out, "h", set+1, 0)
	}
	for row := range int32(reduction.Matrix.NumRows()) {
		fmt.Fprint(out, "h")
		for _, col := range reduction.Matrix.Rows.At(row) {
			fmt.Fprint(out, " ", instance.Sets[reduction.Cols[col]]+1)
		}
		fmt.Fprintln(out, " 0")
	}
	for set := range p.Sets.Len() {
		fmt.Fprintln(out, p.Cost(set), -(set + 1), 0)
	}
}
