package format

import (
	"reflect"
	"regexp"
	"strings"
	"sync"
)

// The readers word their advice for the command. For a program, each flag becomes its field.

type worded struct{ error }

func (w worded) Error() string { return withoutFlags(w.error.Error()) }
func (w worded) Unwrap() error { return w.error }

// quotedOrFlag matches the user's own text too, so that this is passed over.
var quotedOrFlag = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"(?:[^"\\]|\\.)*"|--[a-z-]+`) })

func withoutFlags(message string) string {
	return quotedOrFlag().ReplaceAllStringFunc(message, func(word string) string {
		name, isFlag := strings.CutPrefix(word, "--")
		if word == "--exclude" {
			return "minic.Options.Exclude"
		}
		field, found := fieldOf(name)
		if !isFlag || !found {
			return word
		}
		return "Options." + field.Name
	})
}

// fieldOf returns the field of Options for the name of a flag.
func fieldOf(flag string) (reflect.StructField, bool) {
	if flag == "decimal" {
		flag = "decimal-mark"
	}
	return reflect.TypeFor[Options]().FieldByNameFunc(func(field string) bool {
		return strings.EqualFold(field, strings.ReplaceAll(flag, "-", ""))
	})
}
