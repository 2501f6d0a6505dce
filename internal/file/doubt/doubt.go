// Package doubt is the refusal of an input that has more than one meaning, with the flags that give it each.
package doubt

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Choice is one way to settle a doubt.
type Choice struct {
	Meaning string
	Flags   []string
}

// To returns a choice.
func To(meaning string, flags ...string) Choice { return Choice{meaning, flags} }

// Error is a doubt. The command prints each choice as a whole command line.
type Error struct {
	Reason  string
	Choices []Choice
}

// New returns a doubt.
func New(reason string, choices ...Choice) error { return &Error{reason, choices} }

func (e *Error) Error() string {
	var ways []string
	for _, c := range e.Choices {
		ways = append(ways, fmt.Sprintf("%s (%s)", Shell(c.Flags), c.Meaning))
	}
	if ways == nil {
		return e.Reason
	}
	return e.Reason + "; give " + strings.Join(ways, " or ")
}

// Within returns the message of an error that wraps e, without the choices.
func (e *Error) Within(wrapping error) string {
	return strings.Replace(wrapping.Error(), e.Error(), e.Reason, 1)
}

// Commands returns the message of an error that wraps e, with each choice added to a command line.
func (e *Error) Commands(wrapping error, command []string) string {
	message := e.Within(wrapping)
	end := slices.Index(command, "--") // flags must come before it
	if end < 0 {
		end = len(command)
	}
	for _, c := range e.Choices {
		message += fmt.Sprintf("\n  %s:\n    %s", c.Meaning,
			Shell(slices.Concat(command[:end], c.Flags, command[end:])))
	}
	return message
}

// Shell returns words as a POSIX shell reads them back.
func Shell(words []string) string {
	isSpecial := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./:,=@%+", r)
	}
	quoted := slices.Clone(words)
	for i, word := range words {
		if word == "" || strings.ContainsFunc(word, isSpecial) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
