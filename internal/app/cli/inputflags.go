package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/classic"
	"github.com/minic-solver/minic/internal/problem/model"
)

// inputFlags are those of every command that reads a problem.
type inputFlags struct {
	options                                              format.Options
	elements, costs, sites, weights, needs, most, places string
}

// files returns the files that are read beside the problem.
func (f *inputFlags) files() []string {
	return []string{f.elements, f.costs, f.sites, f.weights, f.needs, f.most, f.places}
}

func (f *inputFlags) addTo(command *cobra.Command) {
	addChoice(command, &f.options.Format, "format", "the file's format, if it is not to be detected", format.Readable())
	addChoice(command, (*classic.Program)(&f.options.Program), "program", "the 1978 program that a deck is for",
		classic.Programs())
	command.Flags().IntVar(&f.options.Problem, "problem", 0, "take problem `N` of a deck that holds several")
	command.Flags().StringVar(&f.elements, "elements", "", "a `FILE` of the elements that must be covered, one a line")
	command.Flags().BoolVar(&f.options.Unicost, "unicost", false, "give every set the cost 1")
	command.Flags().StringVar(&f.costs, "costs", "",
		"a `FILE` with the name and the cost of a set a line; or JUnit XML or 'go test -json', for each test's time")
	command.Flags().StringVar(&f.weights, "weights", "", "a `FILE` with the name and the weight of an element a line")
	command.Flags().StringVar(&f.needs, "needs", "",
		"a `FILE` with the name of an element a line, and what it needs, as 2, 12.5 or 30%")
	f.addRulesTo(command)
	command.Flags().StringVar(&f.options.IncludeColumn, "include-column", "",
		"the `COLUMN` whose marks force sets into the answer (default locked_in)")
	command.Flags().StringVar(&f.options.ExcludeColumn, "exclude-column", "",
		"the `COLUMN` whose marks forbid sets (default locked_out)")
	command.Flags().StringVar(&f.options.AtLeast, "at-least", "",
		"a cell covers if its number is at least `X`: scores, grades, stock")
	command.Flags().BoolVar(&f.options.Transpose, "transpose", false, "swap the sets and the elements")
	command.Flags().Var(radius{&f.options}, "radius",
		"cover what is no further than this, as 12, 5km, 800m, 3mi, 20min or 0:20; 'least' finds the least that "+
			"--max-sets allows")
	command.Flags().StringVar(&f.places, "places", "",
		"a `FILE` of coordinates for the map, where the reach comes from a table")
	command.Flags().BoolVar(&f.options.Distinguish, "distinguish", false,
		"rows are markers and columns samples: tell every two samples apart")
	command.Flags().StringVar(&f.sites, "sites", "",
		"a `FILE` of the candidate sites, when they are not the points themselves")
	for name, column := range map[string]*string{
		"set": &f.options.SetColumn, "element": &f.options.ElementColumn, "cost": &f.options.CostColumn,
		"distance": &f.options.DistanceColumn, "weight": &f.options.WeightColumn, "amount": &f.options.AmountColumn,
	} {
		command.Flags().StringVar(column, name+"-column", "",
			"the `COLUMN` of the "+name+"s: its heading, or its number from 1")
	}
	command.Flags().StringArrayVar(&f.options.Ignore, "ignore", nil,
		"leave out the row or the column of this `NAME`; repeatable")
	command.Flags().StringVar(&f.options.Split, "split", "",
		"a cell holds a list, with this `TEXT` between its names; or none")
	addChoice(command, &f.options.Graph, "graph", "the file is a graph, and this is asked of it",
		[]format.Graph{format.Dominating, format.VertexCover})
	command.Flags().BoolVar(&f.options.Branches, "branches", false, "coverage counts branches as well as lines")
	command.Flags().StringVar(&f.options.Sheet, "sheet", "",
		"the `NAME` or number of the sheet to read from a workbook")
	addChoice(command, &f.options.Header, "header",
		"whether a table starts with a header, if it is not to be detected",
		[]format.Header{format.WithHeader, format.NoHeader})
	addMark(command, &f.options.Separator, "separator", "what stands between cells, if it is not to be detected",
		",;\t |", "comma", "semicolon", "tab", "space", "bar")
	addMark(command, &f.options.DecimalMark, "decimal", "the decimal mark of a table, if it is not to be detected",
		".,", "point", "comma")
}

func (f *inputFlags) addRulesTo(command *cobra.Command) {
	flags, o := command.Flags(), &f.options
	flags.BoolVar(&o.Exactly, "exactly", false, "no element gets more than it needs")
	flags.StringVar(&f.most, "most", "", "a `FILE` with the name of an element a line, and the most that it may get")
	flags.BoolVar(&o.Amounts, "amounts", false, "the cells of a matrix are what each set gives each element")
	flags.Var(parsed{"amount", func(word string) error {
		_, err := model.ParseQuantity(word)
		o.Target = word
		return err
	}}, "target", "the need of each element that has none of its own, as 12.5, or 30% of all that the sets hold of it")
	flags.Var(parsed{"N", f.setRepeat}, "repeat", "a set may be taken N times, or with 'any' as often as is of use")
	flags.Var(parsed{"COLUMN=AMOUNT", func(word string) error {
		_, err := model.ParseCap(word)
		o.Cap = append(o.Cap, word)
		return err
	}}, "cap", "the chosen sets' total of that column is at most this; sets=5 counts the sets; repeatable")
	flags.Var(parsed{"COLUMN=N", func(word string) error {
		_, err := model.ParseGroups(word)
		o.PerGroup = append(o.PerGroup, word)
		return err
	}}, "per-group", "of the sets that share a value in that column, at most N; or from 1..2; repeatable")
}

func (f *inputFlags) setRepeat(word string) (err error) {
	if strings.EqualFold(word, "any") {
		f.options.Repeat = minic.AnyRepeat
		return nil
	}
	f.options.Repeat, err = strconv.Atoi(word)
	if err != nil {
		return errors.New("expected a number of times such as 3, or any")
	}
	return model.CheckRepeat(f.options.Repeat)
}
