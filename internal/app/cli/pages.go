package cli

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic/internal/file/geo"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// pageFlags are those of a command that can write a report, and copies of its answer.
type pageFlags struct {
	report, title string
	copies        []string
}

func (f *pageFlags) addTo(command *cobra.Command) {
	command.Flags().StringVar(&f.report, "report", "", "also write the answer as a page, with plots, to `FILE.html`")
	command.Flags().StringVar(&f.title, "title", "", "the report's title, as `TEXT` (default the file's name)")
	command.Flags().StringArrayVar(&f.copies, "save", nil,
		"also write the answer to `FILE`, in the form that its name says; repeatable")
}

func (f *pageFlags) titleOf(path string) string {
	return cmp.Or(f.title, filepath.Base(inputName(path)))
}

// check fails early if a file cannot be written, or would take the place of another file of the run.
func (f *pageFlags) check(problem *problemFlags, path string, others ...string) error {
	for _, file := range append(f.copies, f.report) {
		if file == "-" || file != "" && filepath.Clean(file) == filepath.Clean(problem.output.path) {
			return usagef("--report and --save need files of their own")
		}
		if err := checkWritable(file, append(problem.inputs(path), others...)...); err != nil {
			return err
		}
		others = append(others, file)
	}
	return nil
}

func (a *app) readOutline(ctx context.Context, path string, in *input) ([][]model.Place, error) {
	if in.Places == nil {
		return nil, usagef("--outline needs coordinates: the problem's own, or --places")
	}
	return readFrom(ctx, a, path, func(name string, source io.Reader) (outline [][]model.Place, err error) {
		var content []byte
		source, err = text.Decode(ctx, bufio.NewReader(source))
		if err == nil {
			content, err = io.ReadAll(source)
		}
		if err == nil {
			outline, err = geo.ParseOutline(content)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return outline, nil
	})
}
