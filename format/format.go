// Package format reads and writes files of covering problems.
//
// The format, the compression and the text encoding are all told from the
// content. The manual's page on formats gives each layout.
package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/file/table"
)

// Format is the name of a file format.
type Format string

// The formats.
const (
	ORLib    Format = "orlib"    // OR-Library, element by element
	Rail     Format = "rail"     // OR-Library, set by set
	Steiner  Format = "steiner"  // three sets an element
	HGR      Format = "hgr"      // PACE hitting set
	GR       Format = "gr"       // PACE dominating set
	Sets     Format = "sets"     // a named set a line
	Deck     Format = "deck"     // the cards of a 1978 program; never detected
	Pairs    Format = "pairs"    // CSV or TSV, a set and an element a row
	Matrix   Format = "matrix"   // CSV or TSV with named rows and columns
	Lists    Format = "lists"    // a table whose rows are a name and then its elements
	Points   Format = "points"   // a table of places with coordinates
	Edges    Format = "edges"    // a graph: a list of edges, DIMACS, PACE or Matrix Market
	Coverage Format = "coverage" // one file of many tests: lcov, coverage.py or a mutation report
	XLSX     Format = "xlsx"     // a workbook, laid out as any of those tables
	JSON     Format = "json"     // sets as lists or objects, records, or JSON Lines
	FIMI     Format = "fimi"     // a line of elements a set; never detected
	Dir      Format = "dir"      // a folder with a file for each set: traces or coverage
	MPS      Format = "mps"      // a covering model, fixed or free
	LP       Format = "lp"       // a covering model, in the CPLEX LP format
	GMT      Format = "gmt"      // gene sets: a name, a description and the genes, between tabs
	METIS    Format = "metis"    // a graph, with a line of neighbours for each vertex
	DLX      Format = "dlx"      // an exact cover, as Knuth's programs read it; detected only by the file's name
	Marxan   Format = "marxan"   // a folder with Marxan's input
	WCNF     Format = "wcnf"     // weighted MaxSAT; only written
	OPB      Format = "opb"      // the pseudo-Boolean model that a proof is about; only written
)

func (f Format) isLayout() bool { return f == Pairs || f == Matrix || f == Lists || f == Points }

// Header says whether the first row of a table names the columns. The zero value detects it.
type Header string

// The two answers.
const (
	WithHeader Header = "yes"
	NoHeader   Header = "no"
)

// Readable returns the formats that [Read] knows.
func Readable() []Format {
	return []Format{
		ORLib, Rail, Steiner, HGR, GR, Sets, Deck, Pairs, Matrix, Lists, Points, XLSX, JSON, FIMI, Edges, Dir,
		Coverage, MPS, LP, DLX, Marxan, GMT, METIS,
	}
}

// Options steers [Read]. The zero value detects the format.
type Options struct {
	Format   Format   // overrides detection
	Name     string   // what errors call the input
	Elements []string // if not nil, the elements that must be covered, in place of all that the file has

	Program string // for a Deck, whose cards it holds: "b", "bp", "bs", "ba" or "bg"
	Problem int    // for a Deck of several problems, which one, from 1

	// If not nil, a table of sets and their costs, JUnit XML or "go test -json"; they replace the file's own.
	Costs     io.Reader
	CostsName string // what errors call it

	// If not nil, tables of elements and their weights, or their needs, laid out as Costs is. An element that they lack
	// keeps its own.
	Weights, Needs         io.Reader
	WeightsName, NeedsName string // what errors call them
	// If not nil, such a table of the most that elements may get. A need or a most may be a share, such as 30%.
	Most     io.Reader
	MostName string
	// Weighed says that the elements' weights will count, so that a column that may hold them, and is not named, gets a
	// warning.
	Weighed bool

	// These are as in [minic.Rules]. Target is such as "12.5" or "30%".
	Exactly bool
	Target  string
	Repeat  int
	// Each Cap is such as "hours=16" or "sets=5", and each PerGroup such as "base=1" or "base=1..2". They name a column
	// of a table that has a row for each set: the problem's own, Sites or Costs.
	Cap, PerGroup []string

	Unicost bool // every set costs 1, so that no column is taken for costs
	// Swaps sets and elements: the columns of a Matrix are the sets, or the second column of Pairs is.
	Transpose bool
	Ignore    []string // the names of rows or columns, or of sets or elements, to leave out
	Graph     Graph    // if not "", the input is a graph
	Branches  bool     // coverage counts branches as well as lines

	// SpeakOfFlags makes errors and warnings name the command's flags, and not these fields.
	SpeakOfFlags bool

	// Progress, if not nil, is told how many of the input's bytes have been read. Their total is 0 if it is not known.
	Progress func(read, total int64)

	// The rest is for tables. A column is given by its heading, or its number from 1.
	SetColumn, ElementColumn, CostColumn, DistanceColumn string
	WeightColumn                                         string // of the elements' weights
	AmountColumn                                         string // in Pairs, of what the set gives the element
	Amounts                                              bool   // the cells of a Matrix are such amounts
	// Columns of marks that force sets into the answer, or forbid them. The default headings are locked_in and
	// locked_out.
	IncludeColumn, ExcludeColumn string
	// If not "", cells are scores, and one covers if it is at least this number.
	AtLeast string
	// What stands between the names of a list in a cell, or "none".
	Split string
	// For Points, if not nil, a table of the candidate sites.
	Sites     io.Reader
	SitesName string // what errors call it
	// "km", "m", "mi", "h", "min", "s", or "" for that of the cells.
	RadiusUnit string
	// If not nil, cells are distances, and a set covers the elements that are no further than this.
	Radius *float64
	// LeastRadius reads distances or coordinates with no radius. minic.Solve then finds the least at which its MaxSets
	// cover everything.
	LeastRadius bool
	// If not nil, a table of coordinates for every set and element, for the map of a problem that has none.
	Places     io.Reader
	PlacesName string // what errors call it
	// Distinguish says that the rows are markers, and the columns samples. The elements are then the pairs of samples,
	// which minic.Solve finds on demand, and a marker holds those for which it has two different values.
	Distinguish bool
	Sheet       string // of a workbook, by name or by number from 1
	Header      Header
	Separator   byte // between cells, if it is not to be detected
	DecimalMark byte // '.' or ',', if it is not to be detected
}

// File is a problem that was read.
type File struct {
	Problem  *minic.Problem
	Format   Format
	Include  []int    // sets that the file fixes in the cover; pass them to Solve in its options
	ReadAs   string   // what was understood, in one line
	Warnings []string // what had to be assumed or rounded

	// Of a table, its first rows as they were read, with the headings if it has some, and what each column was taken
	// for.
	Rows  [][]string
	Roles []string
}

// Error is a fault in the input, or a failure to read it.
type Error struct {
	Name string // of the input
	Line int    // from 1, or 0 if the fault is on no one line
	Err  error
}

func (e *Error) Error() string {
	var place []string
	if e.Name != "" {
		place = append(place, e.Name)
	}
	if e.Line > 0 {
		place = append(place, fmt.Sprint("line ", e.Line))
	}
	return strings.Join(append(place, e.Err.Error()), ": ")
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

func errorAt(line int, format string, args ...any) *Error {
	return &Error{Line: line, Err: fmt.Errorf(format, args...)}
}

// locate returns a failure as an *Error that has a name.
func locate(err error, name string) error {
	if err == nil {
		return nil
	}
	located, ok := errors.AsType[*Error](err)
	if inTable, isTable := errors.AsType[*table.Error](err); !ok && isTable {
		located = &Error{Line: inTable.Line, Err: inTable.Err}
	} else if !ok {
		located = &Error{Err: err}
	}
	located.Name = cmp.Or(located.Name, name)
	return located
}
