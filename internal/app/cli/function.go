package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/logic"
)

// functionFlags state a switching function, or say how to read its file.
type functionFlags struct {
	variables, on, off, dontCare []string
	expressions                  []string
	form                         string
	reading                      logic.ReadOptions
}

func (f *functionFlags) addTo(command *cobra.Command) {
	set := command.Flags()
	set.StringSliceVar(&f.variables, "vars", nil,
		"in place of a file, the variables of a function, top bit first, as `a,b,c`")
	set.StringSliceVar(&f.on, "on", nil, "the minterms on which it is 1, as `1,2,8-15` or as bits: 001,010")
	set.StringSliceVar(&f.off, "off", nil, "the minterms on which it is 0, as `0,7`; with --on, the rest may be either")
	set.StringSliceVar(&f.dontCare, "dont-care", nil, "the minterms on which it may be either, as `4,5`")
	set.StringArrayVar(&f.expressions, "expr", nil,
		"in place of a file, an `EXPRESSION` such as '(a | c) & ~b'; repeatable, for more outputs")
	addChoice(command, &f.form, "form", "a sum of products (the default), or a product of sums", []string{"sop", "pos"})
	set.IntVar(&f.reading.Inputs, "inputs", 0, "the first `N` columns of a truth table are the inputs")
	addChoice(command, &f.reading.Missing, "missing", "what the outputs are where a truth table has no row",
		[]logic.Missing{logic.MissingZero, logic.MissingDontCare})
	set.StringVar(&f.reading.Sheet, "sheet", "", "the `NAME` or number of the sheet to read from a workbook")
}

// function returns the function that a file, or else the flags, state.
func (a *app) function(ctx context.Context, args []string, flags *functionFlags) (function *logic.Function, err error) {
	place := ""
	if len(args) == 0 {
		function, err = flags.typed()
		if err != nil {
			return nil, usageError{err}
		}
	} else {
		function, err = readFrom(ctx, a, args[0], func(name string, source io.Reader) (*logic.Function, error) {
			function, err := logic.Read(ctx, source, flags.reading)
			place = name + ": "
			if err != nil {
				err = fmt.Errorf("%s%w", place, err)
			}
			return function, err
		})
		if err != nil {
			return nil, err
		}
	}
	for _, warning := range function.Warnings() {
		a.warn("%s%s", place, warning)
	}
	a.notes.ReadAs = function.ReadAs()
	a.sayWhatWasRead(!flags.listsMinterms() && strings.Contains(a.notes.ReadAs, "("))
	if flags.form == "pos" {
		function, err = function.ProductOfSums(ctx)
	}
	return function, stoppedIfEnded(ctx, err, "before the complement was found")
}

func (f *functionFlags) listsMinterms() bool { return f.on != nil || f.off != nil }

func (f *functionFlags) typed() (*logic.Function, error) {
	var names []string
	if f.variables != nil {
		names = strings.Fields(strings.Join(f.variables, " "))
	}
	if f.expressions != nil {
		return f.fromExpressions(names)
	}
	on, errOn := minterms("--on", f.on, len(names))
	off, errOff := minterms("--off", f.off, len(names))
	dontCare, errDontCare := minterms("--dont-care", f.dontCare, len(names))
	if err := cmp.Or(errOn, errOff, errDontCare, checkNotAColumn(on, len(names))); err != nil {
		return nil, err
	}
	if f.off != nil {
		return logic.FromZeros(names, off, on, dontCare)
	}
	return logic.FromMinterms(names, on, dontCare)
}

func (f *functionFlags) fromExpressions(names []string) (*logic.Function, error) {
	function, err := logic.FromExpression(strings.Join(f.expressions, "; "), names)
	if err != nil || f.dontCare == nil {
		return function, err
	}
	dontCare, err := minterms("--dont-care", f.dontCare, function.Inputs())
	if err != nil {
		return nil, err
	}
	return function.WithDontCares(dontCare)
}

// checkNotAColumn refuses a truth table's column of outputs in place of minterms.
func checkNotAColumn(on []uint64, variables int) error {
	if len(on) <= 2 || slices.Max(on) > 1 || variables > 20 || len(on) != 1<<variables {
		return nil
	}
	var ones []string
	for minterm, value := range on {
		if value == 1 {
			ones = append(ones, strconv.Itoa(minterm))
		}
	}
	return fmt.Errorf("--on: expected the numbers of the rows that are 1, found a value for each row; give --on %s",
		strings.Join(ones, ","))
}

// minterms reads numbers, ranges such as 8-15, and a bit for each variable. As a number, the last would have a needless
// 0 or be out of range.
func minterms(flag string, items []string, variables int) (numbers []uint64, err error) {
	const most = 1 << 20
	for item := range strings.FieldsSeq(strings.Join(items, " ")) {
		bits, marked := strings.CutPrefix(item, "0b")
		if marked || len(item) == variables && strings.Trim(item, "01") == "" {
			if number, err := strconv.ParseUint(bits, 2, 64); err == nil {
				item = strconv.FormatUint(number, 10)
			}
		} else if len(item) > 2 && item[0] == '0' && strings.Trim(item, "01") == "" {
			return nil, fmt.Errorf("%s: expected a bit for each of %d variables, found %s", flag, variables,
				text.Excerpt(item))
		}
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, errFirst := strconv.ParseUint(from, 10, 64)
		last, errLast := strconv.ParseUint(to, 10, 64)
		switch {
		case errFirst != nil || errLast != nil || last < first:
			return nil, fmt.Errorf("%s: expected a minterm such as 5, or a range such as 8-15, found %s", flag,
				text.Excerpt(item))
		case last-first >= uint64(most-len(numbers)):
			return nil, fmt.Errorf("%s: expected at most %d minterms; write a larger function as a PLA", flag, most)
		}
		for i := range last - first + 1 {
			numbers = append(numbers, first+i)
		}
	}
	return numbers, nil
}
