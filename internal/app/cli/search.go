package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// searchFlags are those of every command that searches.
type searchFlags struct {
	options   minic.Options
	timeLimit duration
	symmetry  string
}

func (f *searchFlags) addTo(command *cobra.Command) {
	f.timeLimit.addTo(command)
	addThreadsAndSeed(command, &f.options.Threads, &f.options.Seed)
	command.Flags().StringVar(&f.symmetry, "symmetry", "auto",
		"auto, off, or a `FILE` with a permutation a line: the images of the sets in order")
}

func addCheckpoint(command *cobra.Command, options *minic.Options) {
	command.Flags().StringVar(&options.Checkpoint, "checkpoint", "",
		"save the search in `FILE`, and resume from it if it exists")
	options.CheckpointEvery = time.Minute
	command.Flags().Var((*duration)(&options.CheckpointEvery), "checkpoint-every", "the time between two saves")
}

func addThreads(command *cobra.Command, threads *int) {
	command.Flags().IntVar(threads, "threads", 0, "search on `N` threads (default every CPU)")
}

func addThreadsAndSeed(command *cobra.Command, threads *int, seed *uint64) {
	addThreads(command, threads)
	command.Flags().Uint64Var(seed, "seed", 0, "vary the random choices with `N`")
}

func (a *app) seconds() float64 { return math.Round(time.Since(a.began).Seconds()*1e4) / 1e4 }

// searchOptions returns the options that the flags ask for, and a function that
// puts the library's errors in terms of those flags.
func (a *app) searchOptions(
	ctx context.Context, in *input, flags *searchFlags,
) (minic.Options, func(error) error, error) {
	options := flags.options
	var err error
	var supplied permutationFile
	options.NoSymmetry = flags.symmetry == "off"
	if flags.symmetry != "auto" && !options.NoSymmetry {
		supplied, err = readFrom(ctx, a, flags.symmetry, func(name string, source io.Reader) (permutationFile, error) {
			return readPermutations(ctx, name, source, in)
		})
		options.Permutations = supplied.images
	}
	return options, func(err error) error {
		if wrong, ok := errors.AsType[*minic.PermutationError](err); ok {
			return fmt.Errorf("%s: line %d: %w", flags.symmetry, supplied.lines[wrong.Index], wrong.Err)
		} else if _, isUncoverable := errors.AsType[*minic.UncoverableError](err); isUncoverable &&
			in.asked.Goal == model.CoverAll && len(options.MustCover) == 0 {
			return fmt.Errorf("%w (--skip-uncoverable covers the rest)", err)
		}
		return err
	}, err
}

type permutationFile struct {
	images [][]int
	lines  []int
}

func readPermutations(ctx context.Context, name string, source io.Reader, in *input) (file permutationFile, err error) {
	err = text.EachLine(ctx, name, source, func(number int, line string) error {
		if strings.HasPrefix(line, "#") {
			return nil
		}
		var images []int
		err := text.EachWord(line, func(name string) error {
			image, err := in.public.Lookup(name)
			images = append(images, image...)
			return err
		})
		file.images, file.lines = append(file.images, images), append(file.lines, number)
		return err
	})
	if err == nil && file.images == nil {
		err = fmt.Errorf("%s: expected a permutation a line, found none", name)
	}
	return file, err
}
