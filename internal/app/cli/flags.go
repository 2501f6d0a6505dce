package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value   *T
	allowed []string
}

func addChoice[T ~string](command *cobra.Command, value *T, name, usage string, allowed []T) {
	flag := choice[T]{value: value}
	for _, word := range allowed {
		flag.allowed = append(flag.allowed, string(word))
	}
	command.Flags().Var(flag, name, usage+": "+strings.Join(flag.allowed, ", "))
	// This fails only for a flag that does not exist.
	_ = command.RegisterFlagCompletionFunc(name,
		cobra.FixedCompletions(flag.allowed, cobra.ShellCompDirectiveNoFileComp))
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return "name" }

func (c choice[T]) Set(word string) error {
	word = strings.ToLower(word)
	if !slices.Contains(c.allowed, word) {
		return fmt.Errorf("expected one of %s; did you mean %s?", strings.Join(c.allowed, ", "),
			model.Nearest(word, c.allowed))
	}
	*c.value = T(word)
	return nil
}

// mark is a flag that takes one of a few characters, or its name.
type mark struct {
	choice[string]
	character  *byte
	characters string
}

func addMark(command *cobra.Command, character *byte, name, usage, characters string, names ...string) {
	addChoice(command, new(string), name, usage, names)
	command.Flags().Lookup(name).Value = mark{choice[string]{new(string), names}, character, characters}
}

func (m mark) Set(word string) error {
	at := strings.Index(m.characters, strings.ReplaceAll(word, `\t`, "\t"))
	if at >= 0 && (len(word) == 1 || word == `\t`) {
		word = m.allowed[at]
	}
	if err := m.choice.Set(word); err != nil {
		return err
	}
	*m.character = m.characters[slices.Index(m.allowed, *m.value)]
	return nil
}

// radius is a distance that may be absent, and may have a unit.
type radius struct{ options *format.Options }

func (r radius) Type() string   { return "distance" }
func (r radius) String() string { return "" }

func (r radius) Set(word string) error {
	r.options.LeastRadius = strings.EqualFold(word, "least")
	if r.options.LeastRadius {
		return nil
	}
	number, unit := table.CutUnit(strings.TrimSpace(word))
	distance, ok := nonNegative(number)
	if !ok {
		return errors.New("expected a distance of zero or more, such as 12.5, 5km, 800m, 3mi, 20min or 0:20; or least")
	}
	r.options.Radius, r.options.RadiusUnit = &distance, unit.Name
	if strings.Contains(word, ":") {
		r.options.RadiusUnit = table.Clock
	}
	return nil
}

// suggestFlag adds the nearest flag to the error about one that does not exist.
func suggestFlag(command *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	var names []string
	command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	typed := cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName())
	containing := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return !strings.Contains(name, typed)
	})
	if len(containing) > 0 {
		names = containing
	}
	return fmt.Errorf("%w; did you mean --%s?", err, model.Nearest(typed, names))
}

// duration is a flag such as 30s or 2m. A bare number is seconds, and 0 is none.
type duration time.Duration

// addTo adds the duration as --time-limit.
func (d *duration) addTo(command *cobra.Command) {
	command.Flags().Var(d, "time-limit", "stop after this wall time, reading included; a bare number is seconds")
}

func (d *duration) Type() string { return "duration" }

func (d *duration) String() string {
	if *d == 0 {
		return "0"
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(word string) error {
	value, err := time.ParseDuration(word)
	if seconds, ok := nonNegative(word); ok {
		const century = 100 * 365 * 24 * 3600
		value, err = time.Duration(math.Ceil(min(seconds, century)*float64(time.Second))), nil
	}
	if err != nil || value < 0 {
		return errors.New("expected a time such as 30s, 2m or 1.5")
	}
	*d = duration(value)
	return nil
}

func nonNegative(word string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
	return x, err == nil && x >= 0 && !math.IsInf(x, 0)
}

// gap is a flag such as 2 or 1%. Both kinds may be given.
type gap struct{ absolute, relative *float64 }

func (g gap) Type() string   { return "gap" }
func (g gap) String() string { return "" }

func (g gap) Set(word string) error {
	number, percent := strings.CutSuffix(word, "%")
	value, ok := nonNegative(number)
	switch {
	case !ok:
		return errors.New("expected a cost such as 2, or a percentage such as 1%")
	case percent:
		*g.relative = value / 100
		if exact, err := strconv.ParseFloat(decimal.Hundredth(number), 64); err == nil {
			*g.relative = exact // a listing holds the digits against costs
		}
	default:
		*g.absolute = value
	}
	return nil
}
