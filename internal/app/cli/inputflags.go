package cli

import (
	"github.com/spf13/cobra"

	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/classic"
)

// inputFlags are those of every command that reads a problem.
type inputFlags struct {
	options                                format.Options
	elements, costs, sites, weights, needs string
}

// files returns the files that are read beside the problem.
func (f *inputFlags) files() []string {
	return []string{f.elements, f.costs, f.sites, f.weights, f.needs}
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
		"a `FILE` with the name of an element a line, and how many sets it needs")
	command.Flags().BoolVar(&f.options.Transpose, "transpose", false, "swap the sets and the elements")
	command.Flags().Var(radius{&f.options}, "radius",
		"cover what is no further than this, as 12, 5km, 800m, 3mi, 20min or 0:20")
	command.Flags().StringVar(&f.sites, "sites", "",
		"a `FILE` of the candidate sites, when they are not the points themselves")
	for name, column := range map[string]*string{
		"set": &f.options.SetColumn, "element": &f.options.ElementColumn, "cost": &f.options.CostColumn,
		"distance": &f.options.DistanceColumn, "weight": &f.options.WeightColumn,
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
