package table

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/text"
)

// An xlsx file is a zip archive of XML parts (ECMA-376). excelize streams only the text
// of cells, without their types or formulas, and says nothing of damaged XML. Its other way loads a whole sheet, in
// five times the memory: 770 MB for 900,000 cells. So the parts that matter are read here, and tested against it.

// WorkbookMagic starts every xlsx file.
const WorkbookMagic = "PK\x03\x04"

// mostPartBytes bounds a workbook, and each part of it unpacked, since a sheet is held in memory.
const mostPartBytes = 512 << 20

type workbook struct {
	ctx      context.Context
	archive  *zip.Reader
	shared   []string
	displays []display // by style
	epoch    time.Time
	stale    bool // its writer calculates nothing, and asks the next program to
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

type sheetEntry struct {
	Name  string `xml:"name,attr"`
	ID    string `xml:"id,attr"`
	State string `xml:"state,attr"`
}

// ReadWorkbook reads a sheet, given by its name or its number. With none given, just one may have cells.
func ReadWorkbook(ctx context.Context, source io.Reader, chosen string) (*Table, error) {
	packed, err := io.ReadAll(io.LimitReader(source, mostPartBytes+1))
	if err != nil {
		return nil, err
	} else if len(packed) > mostPartBytes {
		return nil, fmt.Errorf("expected a workbook of at most %d MiB, the limit", mostPartBytes>>20)
	}
	w := &workbook{ctx: ctx, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	w.archive, err = zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, fmt.Errorf("expected an xlsx workbook, found a truncated or damaged file: %w", err)
	}
	sheets, parts, err := w.contents()
	if err != nil {
		return nil, err
	}
	candidates, err := choose(sheets, chosen)
	if err != nil {
		return nil, err
	}
	var filled []sheetEntry
	cells := new(sheet)
	for _, entry := range candidates {
		s := &sheet{workbook: w}
		if err := w.eachElement(parts[entry.ID], s.visit); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", entry.Name, err)
		}
		if len(s.rows) > 0 {
			filled, cells = append(filled, entry), s
		}
	}
	if len(filled) > 1 {
		var choices []doubt.Choice
		for _, entry := range filled[:min(len(filled), 10)] {
			choices = append(choices, doubt.To("read "+strconv.Quote(entry.Name), "--sheet", entry.Name))
		}
		return nil, doubt.New("several sheets have cells", choices...)
	}
	warnings := cells.hide()
	t, err := New(0, cells.next)
	if err == nil {
		t.Warnings = warnings
	}
	return t, err
}

func choose(sheets []sheetEntry, chosen string) ([]sheetEntry, error) {
	if chosen == "" {
		return slices.DeleteFunc(sheets, func(s sheetEntry) bool { return s.State != "" && s.State != "visible" }), nil
	}
	at := slices.IndexFunc(sheets, func(s sheetEntry) bool {
		return strings.EqualFold(strings.TrimSpace(s.Name), strings.TrimSpace(chosen))
	})
	if number, err := strconv.Atoi(chosen); at < 0 && err == nil && number <= len(sheets) && number > 0 {
		at = number - 1
	}
	if at < 0 {
		return nil, fmt.Errorf("no sheet is named %q; the sheets are %s", chosen, listSheets(sheets))
	}
	return sheets[at : at+1], nil
}

func listSheets(sheets []sheetEntry) string {
	var names []string
	for _, s := range sheets {
		names = append(names, strconv.Quote(s.Name))
	}
	return strings.Join(names, ", ")
}

// contents reads the shared strings, and returns the sheets and the part that each ID stands for.
func (w *workbook) contents() (sheets []sheetEntry, parts map[string]string, err error) {
	root, err := w.relationships("")
	main := slices.IndexFunc(root, func(r relationship) bool { return strings.HasSuffix(r.Type, "/officeDocument") })
	if err != nil || main < 0 {
		return nil, nil, errors.Join(w.ctx.Err(),
			errors.New(
				"expected an xlsx workbook, found another kind of zip archive; unpack it, or save it as xlsx or CSV"))
	}
	related, err := w.relationships(root[main].Target)
	if err != nil {
		return nil, nil, err
	}
	parts = make(map[string]string)
	for _, r := range related {
		parts[r.ID] = r.Target
		if strings.HasSuffix(r.Type, "/sharedStrings") && w.shared == nil {
			if err := each(w, r.Target, "si", func(item richText) {
				w.shared = append(w.shared, item.String())
			}); err != nil {
				return nil, nil, err
			}
		} else if strings.HasSuffix(r.Type, "/styles") && w.displays == nil {
			if err := w.readStyles(r.Target); err != nil {
				return nil, nil, err
			}
		}
	}
	err = each(w, root[main].Target, "workbook", func(book struct {
		Sheets     []sheetEntry `xml:"sheets>sheet"`
		Properties struct {
			From1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}) {
		sheets, w.stale = book.Sheets, isSet(book.Calculation.OnLoad)
		if isSet(book.Properties.From1904) {
			w.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
	})
	return sheets, parts, err
}

// relationships lists those of a part, with their targets as names in the archive.
func (w *workbook) relationships(part string) (list []relationship, err error) {
	folder, name := path.Split(part)
	err = each(w, folder+"_rels/"+name+".rels", "Relationship", func(r relationship) {
		if !path.IsAbs(r.Target) {
			r.Target = path.Join("/", folder, r.Target)
		}
		r.Target = r.Target[1:]
		list = append(list, r)
	})
	return list, err
}

// each decodes every element of a part that has the given name.
func each[T any](w *workbook, part, name string, visit func(T)) error {
	return w.eachElement(part, func(decoder *xml.Decoder, start xml.StartElement) (err error) {
		if start.Name.Local == name {
			var item T
			err = decoder.DecodeElement(&item, &start)
			visit(item)
		}
		return err
	})
}

func (w *workbook) eachElement(part string, visit func(*xml.Decoder, xml.StartElement) error) error {
	at := slices.IndexFunc(w.archive.File, func(f *zip.File) bool {
		return strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), part)
	})
	if at < 0 {
		return fmt.Errorf("expected the part %q in the workbook, found none", part)
	} else if w.archive.File[at].UncompressedSize64 > mostPartBytes {
		return fmt.Errorf("the part %q unpacks past the limit of %d MiB; save the sheet as CSV", part,
			mostPartBytes>>20)
	}
	content, err := w.archive.File[at].Open()
	if err != nil {
		return fmt.Errorf("%s: %w", part, err)
	}
	decoder := xml.NewDecoder(text.Cancellable(w.ctx, content))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return content.Close()
		} else if err != nil {
			return fmt.Errorf("%s: %w", part, err)
		}
		if start, ok := token.(xml.StartElement); ok {
			if err := visit(decoder, start); err != nil {
				return err
			}
		}
	}
}

func isSet(attribute string) bool { return attribute == "1" || attribute == "true" }
