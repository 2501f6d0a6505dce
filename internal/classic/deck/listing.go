package deck

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/minic-solver/minic/internal/classic"
	"github.com/minic-solver/minic/internal/file/text"
)

// Listing prints a run as the 1978 programs did.
type Listing struct {
	Out io.Writer
}

func (l Listing) printf(format string, args ...any) { fmt.Fprintf(l.Out, format+"\n", args...) }

func spaced(numbers []int64) string {
	var line strings.Builder
	for _, number := range numbers {
		fmt.Fprint(&line, " ", number)
	}
	return line.String()
}

// Problem prints what was read.
func (l Listing) Problem(d *Deck) {
	m := d.Matrix
	l.printf("%s\nM: %d N: %d", text.Quote(d.Title), m.NumRows(), m.NumCols())
	var parameters []string
	values := d.parameters()
	for _, name := range parameterNames(d.Program) {
		// Not "ZBAR:", which always stands for the value of a cover.
		parameters = append(parameters, fmt.Sprint(name, "=", values[name]))
	}
	l.printf("%s", strings.Join(parameters, " "))
	for _, warning := range d.Warnings {
		l.printf("WARNING: %s", strings.ToUpper(warning))
	}
	l.printf("\nCONSTRAINT MATRIX")
	for col := range int32(m.NumCols()) {
		l.printf("COLUMN %d:%s", col+1, spaced(numbered(m.Cols.At(col))))
	}
	if d.Program == classic.BG {
		l.printf("COSTS:%s", spaced(m.Cost))
	}
	first := int32(1)
	for i, group := range d.Groups {
		l.printf("GROUP %d: COLUMNS %d TO %d, Z %d", i+1, first, group.End, group.Optimum)
		first = group.End + 1
	}
	for i, permutation := range d.Permutations {
		l.printf("SYMMETRIC FUNCTION %d:%s", i+1, spaced(numbered(permutation)))
	}
	if len(d.Fixed) > 0 {
		l.printf("COLUMNS FIXED TO 1:%s", spaced(numbered(d.Fixed)))
	}
}

// Infeasible names a row that no column covers.
func (l Listing) Infeasible(row int) {
	l.printf("\nTHE PROBLEM IS INFEASIBLE, SINCE ROW %d IS ZERO\n", row+1)
}

// Observer prints the events of a search, and its status every so many iterations.
func (l Listing) Observer(e *classic.Enumeration, statusEvery int64) classic.Observer {
	return classic.Observer{
		FirstReduced: func(rows, cols int) {
			l.printf("\nCONSTRAINT MATRIX SIZE AFTER FIRST REDUCTION M: %d N: %d", rows, cols)
		},
		Found: func() {
			l.cover(fmt.Sprintf("\nFEASIBLE SOLUTION FOUND %d:", e.Found), e, e.Cover)
			l.printf("NTR: %d", e.Iterations)
		},
		Iterated: func() {
			if statusEvery > 0 && e.Iterations%statusEvery == 0 {
				l.printf("\nPROBLEM STATUS AT ITERATIONS %d:", e.Iterations)
				l.status(e)
			}
		},
	}
}

func (l Listing) cover(heading string, e *classic.Enumeration, cover []int32) {
	l.printf("%s\n   %s\nZBAR: %d", heading, spaced(numbered(cover)), e.Matrix.CostOf(cover))
}

func (l Listing) status(e *classic.Enumeration) {
	waiting, taken := e.Status()
	stack := []int64{-1}
	for _, w := range waiting {
		stack = append(stack, int64(w.Col)+1, -int64(w.Level))
	}
	l.printf("XX%s\nXSL%s", spaced(stack), spaced(numbered(taken)))
}

// Ending prints how a run ended, its best cover and its counters.
func (l Listing) Ending(e *classic.Enumeration, ending classic.Ending, used time.Duration) {
	switch {
	case ending == classic.LimitReached:
		l.printf("\nNO. OF ITERATIONS SPECIFIED IS REACHED")
	case ending == classic.Interrupted:
		l.printf("\nTHE RUN WAS INTERRUPTED")
	case e.HeuristicRuns > 0:
		l.printf("\nPROBLEM HAS BEEN HEURISTICALLY SEARCHED (%d)", e.HeuristicRuns)
	default:
		l.printf("\nPROBLEM HAS BEEN IMPLICITLY SEARCHED")
	}
	if ending != classic.Searched {
		l.printf("THE PROBLEM STATUS AT THE LAST ITERATION IS:")
		l.status(e)
		if e.HeuristicRuns > 0 {
			l.printf("NO. OF TIMES THROUGH THE HEURISTIC: %d", e.HeuristicRuns)
		}
	}
	l.result(e, ending == classic.Searched)
	l.printf("NO. OF ITERATIONS: %d\nNO. OF BACKTRACKS: %d", e.Iterations, e.Backtracks)
	l.printf("NO. OF BKTRK DUE TO NEW CONDITIONS: %d\nTIME USED: %d\n", e.ESetBacktracks, used/(10*time.Millisecond))
}

func (l Listing) result(e *classic.Enumeration, searched bool) {
	switch {
	case e.Found == 0 && !searched:
		l.printf("NO SOLUTION HAS BEEN FOUND SO FAR")
	case e.Found == 0 && e.Program == classic.BA:
		l.printf("NO SOLUTION IS AS GOOD AS THE GIVEN ZBAR OF %d", e.Best)
	case e.Found == 0 && e.Deviation > 0:
		l.printf("NO SOLUTION IS BETTER THAN THE GIVEN ZBAR OF %d BY MORE THAN DVSN", e.Best)
	case e.Found == 0:
		l.printf("NO SOLUTION IS BETTER THAN THE GIVEN ZBAR OF %d", e.Best)
	case searched && e.HeuristicRuns == 0 && e.Deviation == 0:
		l.cover("THE OPTIMAL SOLUTION OBTAINED:", e, e.Cover)
	default:
		l.cover("THE BEST SOLUTION OBTAINED:", e, e.Cover)
	}
	switch {
	case e.Program == classic.BS && e.Found > 0:
		l.cover("THE SOLUTION OBTAINED AFTER THE TRANSFORMATION:", e, e.BetterForm(e.Cover))
	case e.Program == classic.BA && searched:
		l.printf("NO. OF OPTIMAL SOLUTIONS: %d", e.EquallyGood)
	case e.Program == classic.BA:
		l.printf("NO. OF EQUALLY GOOD SOLUTIONS SO FAR: %d", e.EquallyGood)
	}
}
