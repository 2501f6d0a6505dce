package format

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/minic-solver/minic/internal/problem/model"
)

func writeLP(out io.Writer, p *model.Problem) error {
	return writeAskedLP(out, &model.Asked{Problem: p.Unlocked()})
}

// lpWriter keeps its lines short, since some readers limit their length.
type lpWriter struct {
	*written
	out  io.Writer
	used int // of the line
}

func writeAskedLP(out io.Writer, asked *model.Asked) error {
	if asked.Elements.Len()+len(asked.Sides) == 0 {
		return errors.New("it has no elements, and an LP file needs a constraint")
	}
	w := &lpWriter{written: newWritten(out, `\`, asked), out: out}
	w.startLine(map[bool]string{false: "Minimize", true: "Maximize"}[w.maximises] + "\n " + objectiveName + ":")
	w.putTerms(&w.objective)
	w.startLine("\nSubject To")
	for _, c := range w.constraints {
		w.startLine("\n " + c.name + ":")
		w.putTerms(&c.terms)
		w.put(c.relation + " " + signed(c.scale, c.side))
	}
	w.putVariables()
	w.startLine("\nEnd\n")
	return nil
}

func (w *lpWriter) startLine(start string) {
	fmt.Fprint(w.out, start)
	w.used = len(start)
}

func (w *lpWriter) put(words string) {
	const lineBytes = 72
	w.used += 1 + len(words)
	if w.used > lineBytes {
		fmt.Fprint(w.out, "\n  ")
		w.used = 3 + len(words)
	}
	fmt.Fprint(w.out, " ", words)
}

func (w *lpWriter) putTerms(t *terms) {
	for k, variable := range t.Sets {
		switch size, isNegative := strings.CutPrefix(t.coefficient(k), "-"); {
		case isNegative:
			w.put("- " + size + " " + w.variables[variable].name)
		case size == "1" && t != &w.objective:
			w.put("+ " + w.variables[variable].name)
		default:
			w.put("+ " + size + " " + w.variables[variable].name)
		}
	}
	if len(t.Sets) == 0 {
		w.put("0 " + w.variables[0].name)
	}
}

func (w *lpWriter) putVariables() {
	var bounds, binaries, generals []string
	for _, v := range w.variables {
		switch {
		case v.isWhole && v.upper == 1:
			binaries = append(binaries, v.name)
			continue
		case v.lower == v.upper:
			bounds = append(bounds, fmt.Sprint(v.name, " = ", v.lower))
		case v.upper != model.AnyRepeat:
			bounds = append(bounds, fmt.Sprint(v.name, " <= ", v.upper))
		}
		if v.isWhole {
			generals = append(generals, v.name)
		}
	}
	if bounds != nil {
		w.startLine("\nBounds\n " + strings.Join(bounds, "\n "))
	}
	for i, names := range [][]string{binaries, generals} {
		if names != nil {
			w.startLine([]string{"\nBinaries\n", "\nGenerals\n"}[i])
		}
		for _, name := range names {
			w.put(name)
		}
	}
}
