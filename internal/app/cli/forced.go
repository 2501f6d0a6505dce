package cli

import (
	"context"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/problem/model"
)

// constraintFlags force and forbid sets.
type constraintFlags struct {
	include, exclude            []string
	skipUncoverable, lowerNeeds bool
}

func (f *constraintFlags) addTo(command *cobra.Command) {
	command.Flags().StringArrayVar(&f.include, "include", nil,
		"`SETS` that the cover must have, as A,B or @FILE with one name a line")
	command.Flags().StringArrayVar(&f.exclude, "exclude", nil, "`SETS` that it must not have, written likewise")
	command.Flags().BoolVar(&f.skipUncoverable, "skip-uncoverable", false,
		"cover all that can be covered, and name the rest")
	command.Flags().BoolVar(&f.lowerNeeds, "lower-needs", false,
		"cover an element that too few sets hold as often as it can be")
}

func (f *constraintFlags) isGiven() bool {
	return len(f.include)+len(f.exclude) > 0 || f.skipUncoverable || f.lowerNeeds
}

func (a *app) constrain(ctx context.Context, in *input, flags *constraintFlags, options *minic.Options) (err error) {
	options.SkipUncoverable = flags.skipUncoverable
	options.Include, err = a.findSets(ctx, in, flags.include)
	if err != nil {
		return fmt.Errorf("--include: %w", err)
	}
	options.Include = slices.Concat(options.Include, in.include, in.LockedIn)
	options.Exclude, err = a.findSets(ctx, in, flags.exclude)
	if err != nil {
		return fmt.Errorf("--exclude: %w", err)
	}
	options.Exclude = append(options.Exclude, in.LockedOut...)
	options.LowerNeeds = flags.lowerNeeds
	if flags.lowerNeeds {
		in.asked.LowerNeeds(options.Exclude)
		in.Problem = in.asked.Problem
	}
	return nil
}

func (a *app) findSets(ctx context.Context, in *input, values []string) ([]int, error) {
	names, err := a.listedNames(ctx, &in.Sets, values)
	if err != nil {
		return nil, err
	}
	return in.public.Lookup(names...)
}

// listedNames resolves each value: a whole name that is known, @FILE, or names between commas.
func (a *app) listedNames(ctx context.Context, known *model.Names, values []string) ([]string, error) {
	var names []string
	for _, value := range values {
		if _, whole := known.Find(value); whole {
			names = append(names, value)
			continue
		}
		if path, isFile := strings.CutPrefix(value, "@"); isFile {
			listed, err := a.readNameList(ctx, path)
			if err != nil {
				return nil, err
			}
			names = append(names, listed...)
			continue
		}
		fields := csv.NewReader(strings.NewReader(value))
		fields.LazyQuotes, fields.TrimLeadingSpace, fields.FieldsPerRecord = true, true, -1
		records, err := fields.ReadAll()
		if err != nil {
			return nil, err
		}
		for _, record := range records {
			for _, name := range record {
				name = strings.TrimSpace(name)
				if name != "" {
					names = append(names, name)
				}
			}
		}
	}
	return names, nil
}
