package coverage

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
)

// CutBlock reads a line of a Go cover profile: "file.go:3.14,5.2 statements count".
func CutBlock(line string) (block string, ran, ok bool) {
	rest, count := text.CutLastWord(line)
	block, statements := text.CutLastWord(rest)
	times, errCount := strconv.ParseUint(count, 10, 64)
	_, errStatements := strconv.ParseUint(statements, 10, 64)
	return block, times > 0, errCount == nil && errStatements == nil && strings.Contains(block, ":")
}

// ReadBlock adds the block on a line of a profile, if it ran.
func ReadBlock(line string, add func(element string) error) error {
	switch block, ran, ok := CutBlock(line); {
	case ok && ran:
		return add(block)
	case ok || KindOf(line) == GoProfile: // joined profiles repeat the mode
		return nil
	}
	return fmt.Errorf(`expected a block such as "file.go:3.14,5.2 1 0", found %s`, text.Excerpt(line))
}
