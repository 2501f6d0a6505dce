package doubt_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/file/doubt"
)

func TestAShellReadsTheWordsBack(t *testing.T) {
	words := []string{"plain", "", "two words", "it's", "$HOME", "a;b", "*", `\n`, "é"}
	printed, err := exec.CommandContext(t.Context(), covertest.Program(t, "sh"), "-c",
		`printf '%s|' `+doubt.Shell(words)).Output()
	if err != nil || string(printed) != strings.Join(words, "|")+"|" {
		t.Errorf("printed %s, error %v", printed, err)
	}
}
