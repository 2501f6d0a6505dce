package format

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Writable returns the formats that [WriteFile] knows. [Write] knows all but [Dir].
func Writable() []Format {
	return []Format{Sets, Pairs, Matrix, XLSX, JSON, Dir, ORLib, Rail, Steiner, HGR, GR, FIMI, MPS, LP, WCNF, OPB}
}

// holds says what a format can hold.
type holds uint8

const (
	holdsNames holds = 1 << iota
	holdsCosts
	holdsUncoverable
	holdsNoSets
)

// writerOf returns a function that fails before it writes anything, if the format cannot hold the problem.
func writerOf(format Format) (func(io.Writer, *model.Problem) error, holds) {
	writers := map[Format]struct {
		write func(io.Writer, *model.Problem) error
		holds
	}{
		Sets:    {writeSets, holdsNames | holdsCosts},
		Pairs:   {writePairs, holdsNames | holdsCosts | holdsNoSets},
		XLSX:    {writeXLSX, holdsNames | holdsCosts | holdsNoSets},
		Matrix:  {writeMatrix, holdsNames | holdsCosts | holdsUncoverable},
		JSON:    {writeJSON, holdsNames | holdsCosts | holdsUncoverable | holdsNoSets},
		MPS:     {writeMPS, holdsNames | holdsCosts | holdsUncoverable},
		LP:      {writeLP, holdsNames | holdsCosts | holdsUncoverable},
		Dir:     {nil, holdsNames},
		ORLib:   {writeORLib, holdsCosts | holdsUncoverable | holdsNoSets},
		Rail:    {writeRail, holdsCosts | holdsUncoverable | holdsNoSets},
		WCNF:    {writeWCNF, holdsCosts | holdsUncoverable | holdsNoSets},
		Steiner: {writeSteiner, holdsNoSets},
		HGR:     {writeHGR, holdsNoSets},
		GR:      {writeGR, holdsNoSets},
		FIMI:    {writeFIMI, 0},
	}
	return writers[format].write, writers[format].holds
}

// Write writes a problem, and returns a warning for each thing that the format drops, such as names
// or costs. If the format cannot hold which sets cover which elements, nothing is written.
func Write(out io.Writer, problem *minic.Problem, format Format) (warnings []string, err error) {
	if format == OPB {
		return WriteQuestion(out, problem, minic.Question{}, format)
	}
	p := model.Open(problem)
	write, _ := writerOf(format)
	warnings, err = losses(p, format)
	if err == nil && write == nil {
		err = errors.New("it is a folder, and needs a path")
	}
	if err == nil {
		err = atomicfile.Buffered(out, func(out io.Writer) error { return write(out, p) })
	}
	if err != nil {
		return nil, fmt.Errorf("as %s: %w", format, err)
	}
	return warnings, nil
}

// WriteFile is [Write] to a file, or for [Dir] to a new folder. It writes all or nothing.
func WriteFile(path string, problem *minic.Problem, format Format) (warnings []string, err error) {
	if format != Dir {
		err = atomicfile.Write(path, func(out io.Writer) error {
			warnings, err = Write(out, problem, format)
			return err
		})
		return warnings, err
	}
	p := model.Open(problem)
	warnings, err = losses(p, format)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: as %s: %w", path, format, err)
	}
	return warnings, writeDir(path, p)
}

func losses(p *model.Problem, format Format) (warnings []string, err error) {
	if !slices.Contains(Writable(), format) {
		return nil, errors.New("there is no writer for that format")
	}
	_, can := writerOf(format)
	for element := 0; can&holdsUncoverable == 0 && element < p.Elements.Len(); element++ {
		if p.IsUncoverable(element) {
			return nil, fmt.Errorf("no set holds element %q, and the format has no way to say so",
				p.Elements.At(element))
		}
	}
	if format != LP && format != MPS && (p.HasRules() || len(p.LockedIn)+len(p.LockedOut) > 0) {
		return nil, errors.New("the problem has amounts, mosts, repeats, caps, groups or locks, which only lp and " +
			"mps hold")
	}
	if format != LP && format != MPS && (p.NeedsSeveral() || slices.Contains(p.Needs, 0)) {
		return nil, errors.New("some element needs other than one set, which only lp and mps can say")
	}
	if can&holdsNoSets == 0 && p.Sets.Len() == 0 {
		return nil, errors.New("the problem has no sets")
	}
	warn := func(loss string, args ...any) {
		warnings = append(warnings, string(format)+" "+fmt.Sprintf(loss, args...))
	}
	if can&holdsNames == 0 && (!countsFromOne(&p.Sets) || !countsFromOne(&p.Elements)) {
		warn("drops the names: sets and elements are numbered from 1, in the order of the input")
	}
	if p.Weights.Units != nil {
		warn("drops the weights of the elements")
	}
	if can&holdsCosts == 0 && p.Units != nil {
		warn("drops the costs: every set will cost 1")
	}
	switch {
	case format == WCNF && p.Scale > 0:
		warn("has only whole weights: the costs are multiplied by 1e%d", p.Scale)
	case format == Sets && hasUnsafeName(p):
		warn(
			"cannot hold control characters: names that have some, outer spaces or a leading quote are " +
				"written as Go strings")
	case (format == LP || format == MPS) && (anyName(&p.Sets, needsAlias) || anyName(&p.Elements, needsAlias)):
		warn("cannot hold all the names: some are written as x7 or r7, with comments from which minic reads them back")
	}
	return warnings, nil
}

func anyName(names *model.Names, has func(name string) bool) bool {
	for i := range names.Len() {
		if has(names.At(i)) {
			return true
		}
	}
	return false
}

func needsAlias(name string) bool { return !isPlainName(name) }

func hasUnsafeName(p *model.Problem) bool {
	return anyName(&p.Sets, text.IsUnsafe) || anyName(&p.Elements, text.IsUnsafe)
}

func countsFromOne(names *model.Names) bool {
	number := 0
	return !anyName(names, func(name string) bool { number++; return name != strconv.Itoa(number) })
}

// writeNumbers writes a line of indices, counted from 1.
func writeNumbers(out io.Writer, before string, indices []int32, after string) {
	line := []byte(before)
	for _, index := range indices {
		if len(line) > 0 {
			line = append(line, ' ')
		}
		line = strconv.AppendInt(line, int64(index)+1, 10)
	}
	fmt.Fprintf(out, "%s%s\n", line, after)
}
