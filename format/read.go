package format

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/file/coverage"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// ReadFile reads the problem in a file or a folder.
func ReadFile(ctx context.Context, path string, options Options) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if options.Name == "" {
		options.Name = path
	}
	return Read(ctx, file, options)
}

// Read reads a problem. Its errors are of type [*Error], and wrap the context's if that ends.
func Read(ctx context.Context, source io.Reader, options Options) (*File, error) {
	file, err := readOrAdvise(ctx, source, options)
	if options.SpeakOfFlags {
		return file, err
	} else if located, isLocated := errors.AsType[*Error](err); isLocated {
		located.Err = worded{located.Err}
		return nil, err
	}
	for i := 0; err == nil && i < len(file.Warnings); i++ {
		file.Warnings[i] = withoutFlags(file.Warnings[i])
	}
	return file, err
}

func (r *reader) file(ctx context.Context, source io.Reader) (*File, error) {
	problem, err := r.read(ctx, source)
	if err == nil {
		err = r.checkOptions()
	}
	if err != nil {
		return nil, locate(err, r.Name)
	}
	if r.text != nil && r.text.Warning() != "" {
		r.warn("%s", r.text.Warning())
	}
	problem, err = r.adjust(ctx, problem)
	if err == nil {
		err = r.addPlan(ctx, problem)
	}
	if err != nil {
		return nil, locate(err, r.Name)
	}
	return &File{
		Problem: model.Seal[minic.Problem](problem), Format: r.Format, Include: r.include, Warnings: r.warnings,
		ReadAs: r.account.line(problem), Rows: r.account.rows, Roles: r.account.roles,
	}, nil
}

// reader is one call of Read. Its Format is filled in as detection settles it, and its Transpose is cleared once that
// is done.
type reader struct {
	Options
	input                  *bufio.Reader // decoded text, unless there is
	workbook, database     io.Reader
	text                   *text.Lines // of the input, once they are asked for
	fileBytes              int64       // or 0 if the input is not a file
	isTable, mayBeDatabase bool
	include                []int
	ignored                []string // those of Ignore that have been found
	warnings               []string
	account                account
	weights                *weightColumn // or nil
	rules                  rules
	measured               measured
	distanceUnit           string // of those
	words                  model.Words
	setTable               *model.Table // or nil
	isStrained             bool         // something in the input speaks against this reading
	usedColumns            []string     // those of CostColumn and WeightColumn that some table has had
}

// open finds out whether the source is a workbook or text, and decodes the latter.
func (r *reader) open(ctx context.Context, source io.Reader) error {
	const legacyOfficeMagic, databaseMagic = "\xd0\xcf\x11\xe0", "SQLite format 3"
	if r.Progress != nil {
		source = &counter{source: source, total: r.fileBytes, report: r.Progress}
	}
	raw := bufio.NewReaderSize(text.Cancellable(ctx, source), text.HeadBytes)
	magic, err := text.Peek(raw, len(databaseMagic))
	switch {
	case err != nil:
	case bytes.HasPrefix(magic, []byte(legacyOfficeMagic)):
		err = errors.New("found an xls workbook, or one with a password; save it as xlsx or CSV")
	case string(magic) == databaseMagic && !r.mayBeDatabase:
		err = errors.New("found a database, where a table is expected")
	case string(magic) == databaseMagic:
		r.database = raw
	case r.Format == XLSX ||
		bytes.HasPrefix(magic, []byte(table.WorkbookMagic)) && (r.Format == "" || r.Format.isLayout()):
		r.workbook = raw
	default:
		r.input, err = text.DecodeWithin(ctx, raw, r.limit)
		if errors.Is(err, text.ErrBinary) {
			err = coverage.ExplainBinary(err, filepath.Base(r.Name), r.fileBytes)
		}
	}
	return err
}

// counter reports how far a source has been read.
type counter struct {
	source      io.Reader
	read, total int64
	report      func(read, total int64)
}

func (c *counter) Read(buffer []byte) (int, error) {
	n, err := c.source.Read(buffer)
	c.read += int64(n)
	c.report(c.read, c.total)
	return n, err
}

func (o *Options) check() error {
	_, knownUnit := table.UnitOf(o.RadiusUnit)
	switch {
	case o.Format != "" && !slices.Contains(Readable(), o.Format):
		return fmt.Errorf("unknown format %q", o.Format)
	case o.Graph != "" && o.Graph != Dominating && o.Graph != VertexCover:
		return fmt.Errorf("expected %s or %s to be asked of the graph, found %q", Dominating, VertexCover, o.Graph)
	case o.RadiusUnit != "" && !knownUnit:
		return fmt.Errorf("expected a unit such as km, m, mi, min or s, found %q", o.RadiusUnit)
	case (o.Format == Edges || o.Format == METIS) && o.Graph == "":
		return graphDoubt("a graph")
	case o.Amounts && o.AmountColumn != "":
		return errors.New("--amounts is for a matrix, and --amount-column for pairs; give one")
	case o.AtLeast != "" && (o.Radius != nil || o.LeastRadius || o.Amounts):
		return errors.New("--at-least makes marks of the cells, and so goes with neither --radius nor --amounts")
	case o.Amounts && o.Radius != nil:
		return errors.New("the cells are amounts with --amounts, and distances with --radius; give one")
	}
	return nil
}

func (r *reader) read(ctx context.Context, source io.Reader) (*model.Problem, error) {
	if err := cmp.Or(r.check(), r.rules.parse(&r.Options)); err != nil {
		return nil, err
	}
	if r.Distinguish {
		return r.readMarkers(ctx, source)
	}
	if r.LeastRadius {
		r.Radius, r.RadiusUnit = new(math.MaxFloat64), ""
	}
	if file, isFile := source.(*os.File); isFile {
		info, err := file.Stat()
		switch {
		case err != nil:
		case r.Format == Marxan || r.Format == "" && isMarxan(file.Name(), info):
			return r.readMarxan(ctx, file.Name(), info)
		case info.IsDir() && (r.Format == "" || r.Format == Dir):
			return r.readDir(ctx, file.Name())
		default:
			r.fileBytes = info.Size()
		}
	}
	if r.Format == "" && hasEnding(r.Name, "dlx") {
		r.Format = DLX
	}
	r.mayBeDatabase = r.Format == "" || r.Format == Coverage
	if err := r.open(ctx, source); err != nil {
		return nil, err
	}
	if r.database != nil {
		return r.readDatabase()
	}
	candidates := []Format{r.Format}
	if r.workbook == nil && (r.Format == "" || r.Format.isLayout() || r.Format == GR && r.Graph != "") {
		var err error
		candidates, err = r.detect()
		if err != nil {
			return nil, err
		}
	}
	return r.readAs(ctx, candidates)
}

// readAs takes the formats that detection has left.
func (r *reader) readAs(ctx context.Context, candidates []Format) (*model.Problem, error) {
	if !r.Format.isLayout() && !candidates[0].isLayout() {
		r.Format = candidates[0]
	}
	switch candidates[0] {
	case Sets:
		return r.readSets()
	case Deck:
		return r.readDeck()
	case HGR, GR:
		return r.readPACE()
	case Edges:
		return r.readEdges()
	case ORLib, Rail, Steiner:
		return r.readNumeric(candidates)
	case JSON:
		return r.readJSON(ctx)
	case Coverage:
		return r.readCoverage(ctx)
	case FIMI:
		return r.readFIMI()
	case MPS:
		return r.readMPS()
	case LP:
		return r.readLP()
	case GMT:
		return r.readGMT()
	case METIS:
		return r.readMETIS()
	case DLX:
		return r.readDLX()
	case Dir, Marxan:
		return nil, errors.New("expected a folder, found a file")
	}
	return r.readTable(ctx)
}

func (r *reader) warn(format string, args ...any) {
	r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
}

// object is warn for evidence against the reading, which is then never suggested.
func (r *reader) object(format string, args ...any) {
	r.isStrained = true
	r.warn(format, args...)
}

func (r *reader) lines() *text.Lines {
	r.text = text.NewLines(r.input)
	return r.text
}

// eachLine hands visit each line that is not blank, trimmed, and puts the line on its errors.
func (r *reader) eachLine(visit func(number int, line string) error) error {
	if err := r.lines().Each(visit); err != nil {
		return &Error{Line: r.text.Number, Err: err}
	}
	return nil
}
