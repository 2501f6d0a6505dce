package format

import (
	"fmt"
	"io"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/model"
)

// writeMPS writes free MPS, in the columns of fixed MPS, which it also is if no name has more than 8 characters, and no
// number more than 12.
func writeMPS(out io.Writer, p *model.Problem) error {
	return writeAskedMPS(out, &model.Asked{Problem: p.Unlocked()})
}

type mpsWriter struct {
	*written
	out io.Writer
}

func writeAskedMPS(out io.Writer, asked *model.Asked) error {
	w := &mpsWriter{newWritten(out, "*", asked), out}
	title := "cover"
	if !w.fitsColumns() {
		title = "cover FREE" // CBC would otherwise go by the columns
	}
	fmt.Fprintf(out, "NAME          %s\nROWS\n N  %s\n", title, objectiveName)
	for _, c := range w.constraints {
		fmt.Fprintf(out, " %s  %s\n", map[string]string{">=": "G", "<=": "L", "=": "E"}[c.relation], c.name)
	}
	w.writeColumns()
	fmt.Fprintln(out, "RHS")
	for _, c := range w.constraints {
		if c.side != 0 {
			w.card("", "RHS", c.name, signed(c.scale, c.side))
		}
	}
	fmt.Fprintln(out, "BOUNDS")
	for _, v := range w.variables {
		switch v.upper {
		case v.lower:
			w.card("FX", "BND", v.name, fmt.Sprint(v.upper))
		case model.AnyRepeat:
			w.card("UP", "BND", v.name, "1e30") // with no bound, some readers take it to be binary
		default:
			w.card("UP", "BND", v.name, fmt.Sprint(v.upper))
		}
	}
	fmt.Fprintln(out, "ENDATA")
	return nil
}

func (w *mpsWriter) card(code, name, row, number string) {
	fmt.Fprintf(w.out, " %-2s %-8s  %-8s  %12s\n", code, name, row, number)
}

func (w *mpsWriter) fitsColumns() bool {
	const nameBytes, numberBytes = 8, 12
	isLong := func(c constraint) bool {
		for k := range c.Amounts {
			if len(c.coefficient(k))+len("-") > numberBytes {
				return true
			}
		}
		return len(c.name) > nameBytes || len(signed(c.scale, c.side)) > numberBytes
	}
	return !isLong(constraint{terms: w.objective}) && !slices.ContainsFunc(w.constraints, isLong) &&
		!slices.ContainsFunc(w.variables, func(v writtenVariable) bool { return len(v.name) > nameBytes })
}

func (w *mpsWriter) writeColumns() {
	var byRow matrix.Lists
	for _, c := range w.constraints {
		byRow.Add(c.Sets...)
	}
	rowsOf := byRow.Transpose(len(w.variables))
	marker := func(kind string) { fmt.Fprintf(w.out, "    MARKER    'MARKER'                 '%s'\n", kind) }
	fmt.Fprintln(w.out, "COLUMNS")
	marker("INTORG")
	for _, areWhole := range []bool{true, false} {
		for i, v := range w.variables {
			if v.isWhole == areWhole {
				w.writeColumn(int32(i), rowsOf.At(int32(i)))
			}
		}
		if areWhole {
			marker("INTEND")
		}
	}
}

func (w *mpsWriter) writeColumn(variable int32, rows []int32) {
	name := w.variables[variable].name
	if place, isThere := slices.BinarySearch(w.objective.Sets, variable); isThere {
		amount := w.objective.Amount(place)
		if w.maximises {
			amount = -amount
		}
		w.card("", name, objectiveName, signed(w.objective.scale, amount))
	}
	for _, row := range rows {
		c := &w.constraints[row]
		place, _ := slices.BinarySearch(c.Sets, variable)
		w.card("", name, c.name, c.coefficient(place))
	}
}
