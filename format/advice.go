package format

import (
	"bytes"
	"context"
	"errors"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/table"
)

// A refusal may suggest flags. Each suggestion is tried first, and stays only if the input then reads with nothing
// against it. An input that is too large to read again and again keeps them all.

const mostTriedBytes = 32 << 20

// knownLayouts ends the refusal of an input that no suggestion accounts for.
const knownLayouts = `Its layout is not known. These would do: two columns, headed "set" and "element"; ` +
	`a matrix of 0 and 1, with names along its top and its side; or lines such as "name: a b c"`

// replay is an input that can be read again.
type replay struct {
	source io.Reader
	start  int64         // if it can seek
	copy   *bytes.Buffer // otherwise
}

// record makes an input one that can be read again. The caller must read what it then refers to.
func record(source *io.Reader) *replay {
	r := &replay{source: *source}
	if seeker, seeks := r.source.(io.Seeker); seeks {
		var err error
		if r.start, err = seeker.Seek(0, io.SeekCurrent); err == nil {
			return r
		}
	}
	if r.source != nil {
		r.copy, *source = new(bytes.Buffer), r
	}
	return r
}

func (r *replay) Read(buffer []byte) (int, error) {
	n, err := r.source.Read(buffer)
	if r.copy.Len() <= mostTriedBytes {
		r.copy.Write(buffer[:n])
	}
	return n, err
}

// again returns the input from its start, or false if it is too large.
func (r *replay) again() (io.Reader, bool) {
	if r.copy != nil {
		_, err := io.CopyN(io.Discard, r, int64(mostTriedBytes+1-r.copy.Len()))
		return bytes.NewReader(r.copy.Bytes()), errors.Is(err, io.EOF) && r.copy.Len() <= mostTriedBytes
	}
	seeker, seeks := r.source.(io.Seeker)
	if !seeks {
		return nil, true
	}
	end, errEnd := seeker.Seek(0, io.SeekEnd)
	_, err := seeker.Seek(r.start, io.SeekStart)
	return r.source, errEnd == nil && err == nil && end-r.start <= mostTriedBytes
}

func (o *Options) inputs(source *io.Reader) []*io.Reader {
	return []*io.Reader{source, &o.Costs, &o.Weights, &o.Needs, &o.Most, &o.Sites}
}

// adviser tries suggestions.
type adviser struct {
	options Options
	replays []*replay
}

func readOrAdvise(ctx context.Context, source io.Reader, options Options) (*File, error) {
	a := &adviser{options: options}
	for _, input := range options.inputs(&source) {
		a.replays = append(a.replays, record(input))
	}
	file, err := (&reader{Options: options}).file(ctx, source)
	if unsure, isUnsure := errors.AsType[*doubt.Error](err); isUnsure && len(unsure.Choices) > 0 {
		kept := a.try(ctx, unsure.Choices, true)
		if kept == nil {
			unsure.Reason += ". " + knownLayouts
		}
		unsure.Choices = kept
	}
	return file, err
}

// try returns the choices that work. One that leads to another doubt may be joined with those that settle that.
func (a *adviser) try(ctx context.Context, choices []doubt.Choice, mayJoin bool) (kept []doubt.Choice) {
	for _, choice := range choices {
		r, source, canTry := a.readerWith(choice.Flags)
		if !canTry {
			kept = append(kept, choice)
			continue
		}
		_, err := r.file(ctx, source)
		if err == nil && !r.isStrained {
			kept = append(kept, choice)
		}
		if next, isUnsure := errors.AsType[*doubt.Error](err); isUnsure && mayJoin {
			var joined []doubt.Choice
			for _, then := range next.Choices {
				joined = append(joined,
					doubt.To(choice.Meaning+"; "+then.Meaning, slices.Concat(choice.Flags, then.Flags)...))
			}
			kept = append(kept, a.try(ctx, joined, false)...)
		}
	}
	return kept
}

func (a *adviser) readerWith(flags []string) (_ *reader, source io.Reader, canTry bool) {
	r := &reader{Options: a.options}
	r.Progress, canTry = nil, r.apply(flags)
	for i, input := range r.inputs(&source) {
		var isWhole bool
		*input, isWhole = a.replays[i].again()
		canTry = canTry && isWhole
	}
	return r, source, canTry
}

// apply sets the fields for some of the command's flags, and reports whether it knows them all.
func (o *Options) apply(flags []string) bool {
	marks := map[string]byte{"comma": ',', "semicolon": ';', "point": '.', "space": table.Spaces}
	for len(flags) > 0 {
		described, isKnown := fieldOf(strings.TrimPrefix(flags[0], "--"))
		if !isKnown {
			return false
		}
		field := reflect.ValueOf(o).Elem().FieldByIndex(described.Index)
		if field.Kind() == reflect.Bool {
			field.SetBool(true)
			flags = flags[1:]
			continue
		}
		switch value := flags[1]; field.Kind() {
		case reflect.String:
			field.SetString(strings.ReplaceAll(value, `\n`, "\n"))
		case reflect.Uint8:
			field.SetUint(uint64(marks[value]))
		case reflect.Slice:
			o.Ignore = append(slices.Clip(o.Ignore), value)
		case reflect.Pointer:
			digits, unit := table.CutUnit(value)
			radius, _ := strconv.ParseFloat(digits, 64) // a suggestion's is a number
			o.Radius, o.RadiusUnit = &radius, unit.Name
		default:
			return false
		}
		flags = flags[2:]
	}
	return true
}
