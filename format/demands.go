package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

var (
	weightAmount = amount{"weight", "element", anyAmount, layout.SuggestsDetail}
	needAmount   = amount{"need", "element", amountOrShare, layout.SuggestsNeed}
	mostAmount   = amount{"most", "element", amountOrShare, layout.SuggestsMost}
)

// weightColumn gathers the weights in a column of the problem's own table, by the name in another.
type weightColumn struct {
	owner    int // that column; layout.None for points, which are in the order of the rows
	notation *table.Notation
	names    model.Names
	weights  []decimal.Decimal
	first    []pricing
	from     string
}

// watchWeights has the weights gathered while the table is read, or warns if it may have some that nothing names.
func (r *reader) watchWeights(t *rows) error {
	if t.Weight == layout.None {
		weighty := slices.DeleteFunc(slices.Clone(t.Weighty), func(column int) bool {
			return column == t.Cost || column == t.Set || column == t.Element
		})
		if r.Weighed && r.Weights == nil && len(weighty) > 0 && (t.Shape == layout.Points || t.Shape == layout.Pairs) {
			r.warn("every element weighs 1; --weight-column %s would weigh them by that column",
				text.QuoteWord(t.Name(weighty[0])))
		}
		return nil
	}
	w := &weightColumn{owner: t.Set, notation: t.table.Notation(r.DecimalMark, t.Weight), from: t.Describe(t.Weight)}
	switch {
	case t.Shape == layout.Points:
		w.owner = layout.None
	case t.Shape == layout.Pairs && !t.Swap:
		w.owner = t.Element
	}
	if t.Split != "" && t.List == w.owner && r.Weighed {
		return errors.New(
			"--weight-column needs a row for each element, and the elements are in lists; give the weights " +
				"with --weights")
	}
	r.weights, t.weights = w, w
	return nil
}

func (w *weightColumn) readRow(t *rows, row table.Row) error {
	name, cell, at := text.FromCell(row.Cell(w.owner)), row.Cell(t.Weight), len(w.weights)
	if w.owner != layout.None {
		if name == "" || cell == "" {
			return nil
		}
		at = int(w.names.Intern(name))
		if at < len(w.first) && w.first[at].cell == cell {
			return nil
		}
	} else {
		name = cmp.Or(row.Cell(t.Set), fmt.Sprint(at+1))
	}
	weight, err := weightAmount.inCell(w.notation, name, row, t.Weight)
	err = cmp.Or(row.Fault(t.Weight), err)
	switch {
	case err != nil:
	case at == len(w.weights):
		w.weights = append(w.weights, weight)
		if w.owner != layout.None {
			w.first = append(w.first, pricing{row.Line, strings.Clone(cell)})
		}
	case weight != w.weights[at]:
		err = fmt.Errorf("expected the weight that element %q has on line %d, found %q", name, w.first[at].line, cell)
	}
	return err
}

// withWeightColumn gives the weights to a problem whose elements are still those of the table.
func (r *reader) withWeightColumn(p *model.Problem) (_ *model.Problem, err error) {
	w, weighted := r.weights, *p
	weights := w.weights
	if w.owner != layout.None || len(weights) != p.Elements.Len() {
		var lacking []string
		weights = make([]decimal.Decimal, p.Elements.Len())
		for element := range weights {
			if at, found := w.names.Find(p.Elements.At(element)); found {
				weights[element] = w.weights[at]
			} else {
				lacking = append(lacking, p.Elements.At(element))
			}
		}
		if lacking != nil && r.Weighed {
			return nil, fmt.Errorf("expected a weight in %s for every element, found none for %s", w.from,
				model.ListSome(lacking, len(lacking)))
		} else if lacking != nil {
			r.warn("ignored the weights in %s, since it has none for %s", w.from, model.ListSome(lacking, len(lacking)))
			return p, nil
		}
	}
	r.account.details = append(r.account.details, "with the weights in "+w.from)
	weighted.Weights, err = model.NewWeights(weights)
	return &weighted, err
}

// readAmounts reads a file of the elements' weights, needs or mosts.
func (r *reader) readAmounts(
	ctx context.Context, kind amount, p *model.Problem, file io.Reader, name string,
) (*costList, error) {
	list, source := newCostList(kind, &p.Elements), &reader{Options: Options{DecimalMark: r.DecimalMark, Name: name}}
	if kind.noun == weightAmount.noun {
		list.column = r.WeightColumn
	}
	if err := source.open(ctx, file); err != nil {
		return nil, err
	}
	if err := list.read(ctx, source); err != nil {
		return nil, err
	}
	if kind.noun == weightAmount.noun {
		r.words.Weight = cmp.Or(wordFor(r.WeightColumn), wordFor(list.heading))
	}
	r.warnings, r.usedColumns = append(r.warnings, source.warnings...), append(r.usedColumns, source.usedColumns...)
	r.account.details = append(r.account.details,
		fmt.Sprintf("with the %ss in %s", kind.noun, cmp.Or(name, "another file")))
	var lacking []string
	for element, line := range list.line {
		if line == 0 && !p.IsFixed(element) {
			lacking = append(lacking, p.Elements.At(element))
		}
	}
	name = cmp.Or(name, "the "+kind.noun+"s")
	switch {
	case lacking != nil && list.unknown != nil:
		stranger := list.unknown[0]
		return nil, errorAt(stranger.Line, "no element is named %q; the nearest name without a %s is %q",
			stranger.Cells[0], kind.noun, model.Nearest(stranger.Cells[0], lacking))
	case lacking != nil && kind.noun == weightAmount.noun:
		r.warn("%s keep their own weights, or 1, since %s lacks them", model.ListSome(lacking, len(lacking)), name)
	case list.unknown != nil:
		r.warn(
			"ignored %d names in %s that are not elements, such as %q; to count those as missed, list all with "+
				"--elements", len(list.unknown), name, list.unknown[0].Cells[0])
	}
	return list, nil
}

// setDemands reads the files of weights, needs and mosts.
func (r *reader) setDemands(ctx context.Context, p *model.Problem) error {
	if err := r.setWeights(ctx, p); err != nil {
		return locate(err, r.WeightsName)
	}
	if p.Weights.Rounded {
		r.warn("the weights have too many digits to add up exactly, and were rounded to %d decimal places",
			p.Weights.Scale)
	}
	if err := r.setQuantities(ctx, needAmount, p, r.Needs, r.NeedsName, p.SetNeed); err != nil {
		return locate(err, r.NeedsName)
	}
	return locate(r.setQuantities(ctx, mostAmount, p, r.Most, r.MostName, p.SetMost), r.MostName)
}

func (r *reader) setWeights(ctx context.Context, p *model.Problem) error {
	if r.Weights == nil {
		return nil
	}
	list, err := r.readAmounts(ctx, weightAmount, p, r.Weights, r.WeightsName)
	if err != nil {
		return err
	}
	for element, line := range list.line {
		if line == 0 {
			list.costs[element] = p.Weights.Scale.Decimal(p.Weights.Cost(element))
		}
	}
	p.Weights, err = model.NewWeights(list.costs)
	return err
}

func (r *reader) setQuantities(
	ctx context.Context, kind amount, p *model.Problem, file io.Reader, name string, set func(int, model.Quantity),
) error {
	if file == nil {
		return nil
	}
	list, err := r.readAmounts(ctx, kind, p, file, name)
	if err != nil {
		return err
	}
	countsSets := !p.HasAmounts() && !r.Amounts && (r.AmountColumn == "" || r.AtLeast != "")
	for element, line := range list.line {
		q := model.Quantity{Number: list.costs[element].Rat(), IsShare: list.isShare[element]}
		switch {
		case line == 0:
		case q.IsMoreThanAll():
			return errorAt(line, "expected the %s of element %q to be at most 100%%", kind.noun, p.Elements.At(element))
		case countsSets && !q.IsShare && q.Number.Cmp(big.NewRat(1, 1)) < 0 && q.Number.Sign() > 0:
			return errorAt(line, "expected the %s of element %q, a number of sets such as 2, or a share such as 30%%",
				kind.noun, p.Elements.At(element))
		default:
			set(element, q)
		}
	}
	return nil
}
