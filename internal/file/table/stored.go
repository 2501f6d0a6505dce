package table

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
)

type richText struct {
	Text string   `xml:"t"`
	Runs []string `xml:"r>t"`
}

// String undoes the escapes, such as _x000D_, of characters that XML cannot hold.
func (r richText) String() string {
	var result strings.Builder
	for rest := r.Text + strings.Join(r.Runs, ""); ; {
		before, after, found := strings.Cut(rest, "_x")
		result.WriteString(before)
		if !found {
			return result.String()
		}
		code, err := strconv.ParseUint(after[:min(len(after), 4)], 16, 16)
		if err == nil && len(after) > 4 && after[4] == '_' {
			result.WriteRune(rune(code))
			rest = after[5:]
		} else {
			result.WriteString("_x")
			rest = after
		}
	}
}

type storedCell struct {
	Place   string   `xml:"r,attr"`
	Type    string   `xml:"t,attr"`
	Style   int      `xml:"s,attr"`
	Value   *string  `xml:"v"`
	Formula *string  `xml:"f"`
	Inline  richText `xml:"is"`
}

// valueOf returns a cell as a spreadsheet shows it, and what is stored behind that.
func (w *workbook) valueOf(cell *storedCell) (string, stored, error) {
	value := ""
	if cell.Value != nil {
		value = *cell.Value
	}
	// A writer that cannot calculate leaves out the value or, having asked for a full calculation, writes 0.
	isUncalculated := cell.Formula != nil &&
		(cell.Value == nil || value == "" && (cell.Type != "str" || w.stale) || w.stale && value == "0")
	switch {
	case cell.Type == "inlineStr":
		return cell.Inline.String(), stored{}, nil
	case isUncalculated:
		return "#FORMULA", stored{
			fault: "expected a value, found a formula that was never calculated; open the workbook, recalculate it " +
				"(Ctrl+Shift+F9 in LibreOffice, Ctrl+Alt+F9 in Excel), and save it",
		}, nil
	case cell.Type == "str":
		return richText{Text: value}.String(), stored{}, nil
	case cell.Type == "e":
		return cmp.Or(value, "#ERROR"), stored{fault: "expected a value, found the error " + text.Excerpt(value)}, nil
	case cell.Type == "b" && value != "":
		return strconv.FormatBool(isSet(value)), stored{}, nil
	case cell.Type == "s" && value != "":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(w.shared) {
			return "", stored{}, fmt.Errorf("expected the number of a shared string, found %q", value)
		}
		return w.shared[index], stored{}, nil
	}
	number, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return value, stored{}, nil
	}
	if !isDigits(value) { // a spreadsheet stores 17 digits of a number, and means 15
		number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'e', 14, 64), 64)
		value = strconv.FormatFloat(number, 'f', -1, 64)
	}
	var d display
	if cell.Style >= 0 && cell.Style < len(w.displays) {
		d = w.displays[cell.Style]
	}
	shown, isNumber := d.show(number, value, w.epoch)
	if !isNumber {
		return shown, stored{}, nil
	}
	return shown, stored{number: value, isPercent: d.percent}, nil
}
