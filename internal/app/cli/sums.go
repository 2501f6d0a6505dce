package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"path/filepath"
	"strings"
	"sync"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/logic"
)

// The forms of a sum, beside JSON.
const (
	plaForm       answer.Form = "pla"
	equationsForm answer.Form = "equations"
	verilogForm   answer.Form = "verilog"
)

func sumForms() []answer.Form { return []answer.Form{plaForm, equationsForm, verilogForm, answer.JSON} }

// sumPrinter writes sums of products in one form.
type sumPrinter struct {
	form   answer.Form
	module string
	notes  func() answer.Notes
}

type sumJSON struct {
	Terms    int      `json:"terms"`
	Literals int      `json:"literals"`
	Phase    string   `json:"phase,omitempty"`
	Cubes    []string `json:"cubes"`
}

func toJSON(sum logic.Sum) sumJSON {
	return sumJSON{sum.Terms(), sum.Literals(), sum.Phase(), sum.Cubes()}
}

func (p *sumPrinter) nameAfter(path string) {
	if name, _, _ := strings.Cut(filepath.Base(path), "."); path != "-" && name != "" {
		p.module = name
	}
}

func (p *sumPrinter) comment(out io.Writer, format string, args ...any) {
	mark := "# "
	if p.form == verilogForm {
		mark = "// "
	}
	fmt.Fprintf(out, mark+format+"\n", args...)
}

func (p *sumPrinter) writeSum(out io.Writer, sum logic.Sum, module string) error {
	switch p.form {
	case equationsForm:
		return sum.WriteEquations(out)
	case verilogForm:
		return sum.WriteVerilog(out, module)
	}
	return sum.WritePLA(out)
}

func (p *sumPrinter) writeResult(out io.Writer, result logic.Result, seconds float64) error {
	if p.form == answer.JSON {
		var equations strings.Builder
		if err := result.WriteEquations(&equations); err != nil {
			return err
		}
		type stats struct {
			Seconds float64 `json:"seconds"`
		}
		return answer.WriteJSON(out, struct {
			Status         string `json:"status"`
			LowerBound     int    `json:"lower_bound"`
			LiteralsProved bool   `json:"literals_proved"`
			sumJSON
			Equations string `json:"equations"`
			Stats     stats  `json:"stats"`
			answer.Notes
		}{
			result.Status.String(), result.LowerBound, result.LiteralsProved, toJSON(result.Sum), equations.String(),
			stats{seconds}, p.notes(),
		})
	}
	proof := "not proved fewest"
	if result.LiteralsProved {
		proof = "proved fewest"
	}
	p.comment(out, "status: %s", result.Status)
	p.comment(out, "terms: %d (lower bound %d)", result.Terms(), result.LowerBound)
	p.comment(out, "literals: %d (%s)", result.Literals(), proof)
	if written := result.WrittenLiterals(); written > result.Literals() {
		p.comment(out, "A term that feeds several outputs counts once. Written out for each, the literals are %d.",
			written)
	}
	return p.writeSum(out, result.Sum, p.module)
}

func (p *sumPrinter) writeListed(out io.Writer, sum logic.Sum, number uint64) error {
	if p.form == answer.JSON {
		return answer.WriteJSON(out, toJSON(sum))
	}
	p.comment(out, "sum %d: %d terms, %d literals", number, sum.Terms(), sum.Literals())
	return p.writeSum(out, sum, fmt.Sprint(p.module, "_", number))
}

// sumsSummary ends a listing.
type sumsSummary struct {
	Status string   `json:"status"`
	Terms  int      `json:"terms"` // of the shortest sum
	Count  *big.Int `json:"count"`
	answer.Notes
}

func (a *app) listSums(ctx context.Context, function *logic.Function, flags *logicFlags, printer *sumPrinter) error {
	return a.write(flags.output.path, func(out io.Writer) (err error) {
		var summary sumsSummary
		if flags.count && flags.limit == 0 {
			summary, err = countSums(ctx, function, flags)
		} else {
			summary, err = printer.writeAll(ctx, out, function, flags)
		}
		if err != nil && (summary.Count == nil || summary.Count.Sign() == 0 || !errors.Is(err, ctx.Err())) {
			return stoppedIfEnded(ctx, err, "before the first sum")
		}
		summary.Notes = a.noted()
		if printer.form == answer.JSON {
			return answer.WriteJSON(out, summary)
		}
		printer.comment(out, "status: %s", summary.Status)
		printer.comment(out, "count: %v", summary.Count)
		return nil
	})
}

func countSums(ctx context.Context, function *logic.Function, flags *logicFlags) (sumsSummary, error) {
	problem, err := logic.Table(ctx, function)
	if err != nil {
		return sumsSummary{}, err
	}
	tally, err := minic.Count(ctx, problem, minic.AllOptions{
		Threads: flags.options.Threads, Seed: flags.options.Seed, Irredundant: flags.irredundant,
		UpToSymmetry: flags.upToSymmetry,
	})
	summary := sumsSummary{Status: answer.Complete, Terms: int(tally.Cost), Count: tally.Count}
	if err != nil {
		summary.Status = answer.Stopped
	}
	return summary, err
}

func (p *sumPrinter) writeAll(
	ctx context.Context, out io.Writer, function *logic.Function, flags *logicFlags,
) (summary sumsSummary, err error) {
	var writing sync.Mutex
	defer flushNowAndThen(out, &writing)()
	summary.Status = answer.Complete
	var count uint64
	for sum, failure := range logic.All(ctx, function, logic.AllOptions{
		Threads: flags.options.Threads, Seed: flags.options.Seed, Irredundant: flags.irredundant,
		UpToSymmetry: flags.upToSymmetry,
	}) {
		err = failure
		if err == nil {
			count++
			if count == 1 || sum.Terms() < summary.Terms {
				summary.Terms = sum.Terms()
			}
		}
		if err == nil && !flags.count {
			writing.Lock()
			err = p.writeListed(out, sum, count)
			writing.Unlock()
		}
		if err != nil || count == flags.limit {
			summary.Status = answer.Stopped
			break
		}
	}
	summary.Count = new(big.Int).SetUint64(count)
	return summary, err
}
