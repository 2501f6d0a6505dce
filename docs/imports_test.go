package docs_test

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/minic-solver/minic"

// layers returns the folders of each row of the architecture page's table, from the top.
func layers(t *testing.T) (rows [][]string) {
	page, err := os.ReadFile("architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| folder | job |\n| --- | --- |\n")
	table, _, _ = strings.Cut(table, "\n\n")
	for line := range strings.Lines(table) {
		rows = append(rows, regexp.MustCompile(`[a-z/.]+`).FindAllString(strings.Split(line, "|")[1], -1))
	}
	return rows
}

func TestImportsPointDownTheTable(t *testing.T) {
	rows := layers(t)
	rowOf := func(path string) int {
		folder := strings.TrimPrefix(path, module)
		holdsIt := func(top string) bool {
			return folder == "" && top == "." || strings.HasPrefix(folder+"/", "/"+top+"/")
		}
		row := slices.IndexFunc(rows, func(tops []string) bool { return slices.ContainsFunc(tops, holdsIt) })
		if row < 0 {
			t.Fatalf("%s is not in the table", path)
		}
		return row
	}
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, module) && rowOf(imported) < rowOf(paths[0]) {
				t.Errorf("%s imports %s, which is above it", paths[0], imported)
			}
		}
	}
}
