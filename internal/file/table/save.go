package table

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// MostCellBytes is a length of text that every spreadsheet can hold in a cell.
const MostCellBytes = 32767

// Sheet is a table of at most 26 columns, under a plain name.
type Sheet struct {
	Name    string
	Rows    iter.Seq[[]string]
	Numbers []int // the columns that hold numbers, below the first row
}

// WriteWorkbook writes an xlsx file. Every cell that is no number is text, and so never a formula.
func WriteWorkbook(out io.Writer, sheets ...Sheet) error {
	const (
		schemas   = "http://schemas.openxmlformats.org/"
		kinds     = schemas + "officeDocument/2006/relationships"
		mainSpace = schemas + "spreadsheetml/2006/main"
		mediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml."
		relations = `<Relationships xmlns="` + schemas + `package/2006/relationships">%s</Relationships>`
		relation  = `<Relationship Id="rId%d" Type="` + kinds + `/%s" Target="%s"/>`
	)
	var types, links, names string
	for i, sheet := range sheets {
		path := fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		types += `<Override PartName="/xl/` + path + `" ContentType="` + mediaType + `worksheet+xml"/>`
		links += fmt.Sprintf(relation, i+1, "worksheet", path)
		names += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, sheet.Name, i+1)
	}
	archive := zip.NewWriter(out)
	for _, p := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + mediaType + `sheet.main+xml"/>` +
			types + `</Types>`},
		{"_rels/.rels", fmt.Sprintf(relations, fmt.Sprintf(relation, 1, "officeDocument", "xl/workbook.xml"))},
		{"xl/_rels/workbook.xml.rels", fmt.Sprintf(relations, links)},
		{
			"xl/workbook.xml",
			`<workbook xmlns="` + mainSpace + `" xmlns:r="` + kinds + `"><sheets>` + names + `</sheets></workbook>`,
		},
	} {
		part, err := archive.Create(p[0])
		if err != nil {
			return err
		}
		fmt.Fprint(part, xml.Header, p[1])
	}
	for i, sheet := range sheets {
		part, err := archive.Create(fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1))
		if err != nil {
			return err
		}
		fmt.Fprint(part, xml.Header,
			`<worksheet xmlns="`+mainSpace+`"><sheetFormatPr defaultColWidth="20" defaultRowHeight="15"/><sheetData>`)
		if err := sheet.write(part); err != nil {
			return err
		}
		fmt.Fprint(part, "</sheetData></worksheet>")
	}
	return archive.Close()
}

func (s *Sheet) write(part io.Writer) error {
	line := 0
	for cells := range s.Rows {
		line++
		fmt.Fprintf(part, `<row r="%d">`, line)
		for column, cell := range cells {
			switch {
			case cell == "":
			case slices.Contains(s.Numbers, column) && line > 1:
				fmt.Fprintf(part, `<c r="%s%d"><v>%s</v></c>`, letters(column), line, cell)
			default:
				fmt.Fprintf(part, `<c r="%s%d" t="inlineStr"><is><t>`, letters(column), line)
				if err := xml.EscapeText(part, []byte(escaped(cell))); err != nil {
					return err
				}
				fmt.Fprint(part, "</t></is></c>")
			}
		}
		fmt.Fprint(part, "</row>")
	}
	return nil
}

var likeAnEscape = regexp.MustCompile(`^_x[0-9a-fA-F]{4}_`)

// escaped escapes only what must be, since some readers undo no escape.
func escaped(cell string) string {
	var result strings.Builder
	for at, r := range cell {
		if r == 0xfffe || r == 0xffff || r == '_' && likeAnEscape.MatchString(cell[at:]) {
			fmt.Fprintf(&result, "_x%04X_", r)
		} else {
			result.WriteRune(r)
		}
	}
	return result.String()
}

// letters returns the name of a column, counted from 0.
func letters(column int) string {
	last := string(rune('A' + column%26))
	if column < 26 {
		return last
	}
	return letters(column/26-1) + last
}
