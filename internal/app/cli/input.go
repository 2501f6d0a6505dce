package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/app/memory"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// input is a problem that was read, under the flags that change it.
type input struct {
	*model.Problem
	public       *minic.Problem
	format       format.Format
	hasTarget    bool
	needsTelling bool // how it was read: its format was detected, or it has names
	firstRows    [][]string
	roles        []string
	include      []int // sets that the file fixes
	asked        *model.Asked
}

// list makes sure that the problem has all its elements.
func (in *input) list() error {
	listed, err := in.Listed()
	if err != nil {
		return usageError{err}
	}
	if listed != in.Problem {
		in.Problem, in.public = listed, model.Seal[minic.Problem](listed)
	}
	return nil
}

// follow takes the problem that a result speaks of, where that may have more than was read.
func (in *input) follow(result minic.Result, question minic.Question) {
	if problem := result.Problem(); problem != nil {
		if asked, err := model.Open(problem).Ask(model.Question(question)); err == nil {
			in.Problem, in.public, in.asked = asked.Problem, problem, asked
		}
	}
}

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// claim notes that a file will be read.
func (a *app) claim(path string) error {
	if path == "-" && a.stdinTaken {
		return usagef("only one file can be standard input")
	}
	a.stdinTaken = a.stdinTaken || path == "-"
	return nil
}

func (a *app) openBeside(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(a.stdin), a.claim(path)
	}
	return a.openFile(path)
}

func (a *app) isInMemory(path string) bool {
	if a.call == nil {
		return false
	}
	_, isSent := a.call.Files[path]
	return isSent
}

func (a *app) openFile(path string) (io.ReadCloser, error) {
	if a.isInMemory(path) {
		return io.NopCloser(strings.NewReader(a.call.Files[path])), nil
	}
	return os.Open(path)
}

// readFrom opens a file, or standard input for "-", and hands it to read. It
// returns as soon as the context ends, even if a pipe or a terminal blocks the reading.
func readFrom[T any](
	ctx context.Context, a *app, path string, read func(name string, source io.Reader) (T, error),
) (T, error) {
	var none T
	if err := a.claim(path); err != nil {
		return none, err
	}
	if a.isInMemory(path) {
		value, err := read(path, strings.NewReader(a.call.Files[path]))
		if err != nil && ctx.Err() != nil {
			err = fmt.Errorf("%w while reading %s", errStopped, path)
		}
		return value, err
	}
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		if path == "-" {
			value, err = read(inputName(path), a.stdin)
			return
		}
		var file *os.File
		file, err = os.Open(path)
		if err == nil {
			defer file.Close()
			value, err = read(path, file)
		}
	}()
	select {
	case err := <-done:
		if err == nil || ctx.Err() == nil {
			return value, err
		}
	case <-ctx.Done():
	}
	return none, fmt.Errorf("%w while reading %s", errStopped, path)
}

func (a *app) readProblem(ctx context.Context, path string, flags *inputFlags) (*input, error) {
	if a.call.hasSolver() {
		return a.heldProblem(ctx, path, flags)
	}
	return a.readFile(ctx, path, flags)
}

func (a *app) readFile(ctx context.Context, path string, flags *inputFlags) (*input, error) {
	if !a.isInMemory(path) {
		memory.PrepareHeap(path)
	}
	options := flags.options
	options.SpeakOfFlags = true
	if options.Format == "" && options.Program != "" {
		options.Format = format.Deck
	}
	if (options.Format == format.Deck) != (options.Program != "") {
		return nil, usagef("--format deck and --program go together")
	}
	if flags.elements != "" {
		var err error
		options.Elements, err = a.readNameList(ctx, flags.elements)
		if err != nil {
			return nil, err
		}
	}
	for _, beside := range []struct {
		path   string
		source *io.Reader
		name   *string
	}{
		{flags.costs, &options.Costs, &options.CostsName}, {flags.sites, &options.Sites, &options.SitesName},
		{flags.weights, &options.Weights, &options.WeightsName}, {flags.needs, &options.Needs, &options.NeedsName},
		{flags.most, &options.Most, &options.MostName}, {flags.places, &options.Places, &options.PlacesName},
	} {
		if beside.path == "" {
			continue
		}
		file, err := a.openBeside(beside.path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }() // it is only read
		*beside.source, *beside.name = file, inputName(beside.path)
	}
	options.Split = strings.NewReplacer(`\n`, "\n", `\t`, "\t").Replace(options.Split)
	shown := a.newProgress()
	if !a.quiet {
		options.Progress = func(read, total int64) {
			if ctx.Err() == nil {
				shown.reading(read, total)
			}
		}
	}
	file, err := readFrom(ctx, a, path, func(name string, source io.Reader) (*format.File, error) {
		options.Name = name
		defer shown.finish()
		return format.Read(ctx, source, options)
	})
	if err != nil {
		return nil, err
	}
	for _, warning := range file.Warnings {
		a.warn("%s: %s", options.Name, warning)
	}
	in := &input{
		Problem: model.Open(file.Problem), public: file.Problem, format: file.Format, include: file.Include,
		hasTarget: options.Target != "", firstRows: file.Rows, roles: file.Roles,
	}
	in.needsTelling = options.Format == "" || file.Rows != nil || !in.Sets.IsNumbered() || !in.Elements.IsNumbered()
	a.notes.ReadAs = file.ReadAs
	if file.Rows == nil && in.Sets.IsNumbered() && in.Elements.IsNumbered() {
		a.formatRead = ", as " + string(file.Format)
	}
	memory.TightenHeap(in.Holders.Entries())
	a.detail("read %d sets, %d elements and %d entries as %s in %.3fs",
		in.Sets.Len(), in.Elements.Len(), in.Holders.Entries(), in.format, time.Since(a.began).Seconds())
	return in, nil
}

// readNameList reads one name a line. The result is not nil.
func (a *app) readNameList(ctx context.Context, path string) ([]string, error) {
	return readFrom(ctx, a, path, func(name string, source io.Reader) ([]string, error) {
		names := []string{}
		err := text.EachLine(ctx, name, source, func(_ int, line string) error {
			names = append(names, text.Unquote(line))
			return nil
		})
		return names, err
	})
}

func (a *app) readCover(ctx context.Context, path string, in *input, form answer.Form) (answer.Cover, error) {
	cover, err := readFrom(ctx, a, path, func(name string, source io.Reader) (answer.Cover, error) {
		cover, err := answer.Read(ctx, source, in.Problem, form)
		if err != nil {
			err = fmt.Errorf("%s: %w", name, err)
		}
		return cover, err
	})
	if cover.Warning != "" && err == nil {
		a.warn("%s: %s", path, cover.Warning)
	}
	return cover, err
}

// problemFlags are those of a command that reads a problem, forces sets in it, and writes about it.
type problemFlags struct {
	input       inputFlags
	constraints constraintFlags
	question    questionFlags // only some commands add these
	output      outputFlags
	isOnDemand  bool // the command can do without a list of all the elements
}

func (f *problemFlags) addTo(command *cobra.Command, forms ...answer.Form) {
	f.input.addTo(command)
	f.constraints.addTo(command)
	f.output.addTo(command, forms...)
	groupFlags(command)
}

// inputs returns the files that the flags read, and the problem's.
func (f *problemFlags) inputs(path string) []string {
	files := append(f.input.files(), path)
	for _, value := range slices.Concat(f.constraints.include, f.constraints.exclude, f.question.mustCover) {
		if file, isFile := strings.CutPrefix(value, "@"); isFile {
			files = append(files, file)
		}
	}
	return files
}

// open checks the output against the command's other inputs, reads the problem, and puts the forced sets and the
// question into options.
func (a *app) open(
	ctx context.Context, path string, flags *problemFlags, options *minic.Options, otherInputs ...string,
) (*input, error) {
	if err := cmp.Or(flags.question.check(),
		flags.output.prepare(slices.Concat(otherInputs, flags.inputs(path))...)); err != nil {
		return nil, err
	}
	flags.input.options.Weighed = flags.input.options.Weighed || flags.question.limits() > 0
	in, err := a.readProblem(ctx, path, &flags.input)
	if err == nil && (!flags.isOnDemand || flags.question.limits() > 0 && !in.LacksRadius) {
		err = in.list()
	}
	if err == nil {
		options.Question, err = a.ask(ctx, in, &flags.question)
	}
	if err != nil {
		return nil, err
	}
	return in, a.constrain(ctx, in, &flags.constraints, options)
}
