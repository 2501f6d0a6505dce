package format

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/problem/model"
)

// MPS and LP allow few characters in a name, and each solver's reader allows different ones. So any other
// name is written as an alias, and comments of the form `name x7 "old town"` let our reader bring it back.

// The first letters of aliases.
const variableAlias, rowAlias = 'x', 'r'

const (
	aliasComment  = "minic name "
	objectiveName = "obj"
	mostPlainName = 64
	// commentedBytes of a name go on one line, since some readers overflow on a long comment.
	commentedBytes = 48
)

// reservedNames are the other words that some solver's reader takes for a section or a keyword.
const reservedNames = " " + objectiveName +
	" free subject such to marker bnd qsection qmatrix quadobj qcmatrix csection sos sos1 sos2 sets" +
	" indicators delayedrows modelcuts gencons pwlobj pwlnam pwlcon objsens basis lazy user constraints cuts " +
	"semicontinuous integer "

func isPlainName(name string) bool {
	if len(name) > mostPlainName || name[0]-'0' <= 9 || name[0] == '.' || strings.ContainsFunc(name, isNotPlain) {
		return false
	}
	lower := strings.ToLower(name)
	_, isSection := lpSection(lower)
	// Some readers take e1 for an exponent, and anything that starts with inf or nan for a number.
	isNumberLike := lower[0] == 'e' && (len(lower) == 1 || lower[1]-'0' <= 9) || strings.HasPrefix(lower, "inf") ||
		strings.HasPrefix(lower, "nan")
	return !isSection && !isNumberLike && !slices.Contains(mpsSections(), strings.ToUpper(name)) &&
		!strings.Contains(reservedNames, " "+lower+" ")
}

func isNotPlain(r rune) bool {
	return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9') && r != '_' && r != '.'
}

// writeAliases returns the names to write, and writes a comment for each that is an alias.
func writeAliases(out io.Writer, comment string, kind byte, names *model.Names) []string {
	written := make([]string, names.Len())
	for i := range written {
		name := names.At(i)
		written[i] = name
		if isPlainName(name) {
			continue
		}
		written[i] = string(rune(kind)) + strconv.Itoa(i+1)
		for _, taken := names.Find(written[i]); taken; _, taken = names.Find(written[i]) {
			written[i] += "_"
		}
		for part := range slices.Chunk([]byte(name), commentedBytes) {
			fmt.Fprintf(out, "%s %s%s %+q\n", comment, aliasComment, written[i], part)
		}
	}
	return written
}

// aliases holds the name that each alias stands for.
type aliases map[string][]byte

func (a *aliases) readComment(comment string) {
	rest, isOurs := strings.CutPrefix(strings.TrimSpace(comment), aliasComment)
	alias, quoted, _ := strings.Cut(rest, " ")
	if part, err := strconv.Unquote(quoted); isOurs && err == nil && part != "" {
		if *a == nil {
			*a = make(aliases)
		}
		(*a)[alias] = append((*a)[alias], part...)
	}
}

func (a aliases) restore(kind byte, name string) string {
	if original, found := a[name]; found && name[0] == kind {
		return string(original)
	}
	return name
}
