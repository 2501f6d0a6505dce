package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/file/atomicfile"
)

// outputFlags say where an answer goes, and in what form.
type outputFlags struct {
	path  string
	form  answer.Form
	json  bool
	forms []answer.Form
}

// addTo adds -o and, if the command has forms to choose from, the flags that do.
func (f *outputFlags) addTo(command *cobra.Command, forms ...answer.Form) {
	command.Flags().StringVarP(&f.path, "output", "o", "", "write to `FILE`, whole or not at all")
	f.forms = forms
	if len(forms) > 0 {
		addChoice(command, &f.form, "output-format",
			fmt.Sprintf("how to write the answer (default %s)", forms[0]), forms)
		command.Flags().BoolVar(&f.json, "json", false, "short for --output-format json")
	}
}

// prepare settles the form, and fails early if the output cannot be written or is an input.
func (f *outputFlags) prepare(inputs ...string) error {
	switch {
	case f.json && f.form != "" && f.form != answer.JSON:
		return usagef("--json contradicts --output-format %s", f.form)
	case f.json:
		f.form = answer.JSON
	case f.form == "":
		f.form = f.implied()
		if named := f.named(); f.forms != nil && named != f.form && slices.Contains(notText, named) {
			return usagef("this command writes no %s; give the file another name", named)
		}
	}
	if f.path == "-" {
		f.path = ""
	}
	return checkWritable(f.path, inputs...)
}

// notText are the forms whose files are of no use with plain text in them.
var notText = []answer.Form{answer.XLSX, answer.GeoJSON, answer.HTML}

func (f *outputFlags) named() answer.Form {
	named := answer.Form(strings.ToLower(strings.TrimPrefix(filepath.Ext(f.path), ".")))
	return cmp.Or(map[answer.Form]answer.Form{"v": verilogForm, "htm": answer.HTML}[named], named)
}

// implied returns the form that the output's name says, or else the command's first.
func (f *outputFlags) implied() answer.Form {
	named := f.named()
	isKnown := slices.Contains(notText, named) || named == answer.CSV || named == answer.JSON || named == verilogForm
	if isKnown && slices.Contains(f.forms, named) {
		return named
	}
	return append(f.forms, answer.Text)[0]
}

func checkWritable(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	for _, input := range inputs {
		if path == input || sameFile(path, input) {
			return usagef("writing %s would overwrite the input", path)
		}
	}
	return atomicfile.Check(path)
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

// write sends what fill writes to the file at path, or to standard output if that is "".
func (a *app) write(path string, fill func(io.Writer) error) error {
	if path == "" {
		return atomicfile.Buffered(a.stdout, fill)
	}
	return atomicfile.Write(path, fill)
}

// writeOrRescue is write for the fruit of a long run: if the file fails, it goes to standard output.
func (a *app) writeOrRescue(path string, fill func(io.Writer) error) error {
	err := a.write(path, fill)
	if err != nil && path != "" && a.write("", fill) == nil {
		a.warn("the answer went to standard output instead of %s", path)
	}
	return err
}
