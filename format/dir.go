package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/file/coverage"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

type dirReader struct {
	*reader
	relation
	kind       coverage.Kind // of the files so far that were not empty
	firstFile  string
	cobertura  coverage.Cobertura
	branches   *coverage.Branches // or nil
	bytes      int64
	lastHolder []int32 // of each element, from 1
}

// isClutter reports whether a file is one that a desktop or a tool leaves in a folder.
func isClutter(name string) bool {
	return name[0] == '.' || slices.Contains([]string{"thumbs.db", "desktop.ini", "__macosx"}, strings.ToLower(name))
}

// readDir reads each file under a folder as a set, which is named by its path from there.
func (r *reader) readDir(ctx context.Context, folder string) (*model.Problem, error) {
	r.Format = Dir
	d := &dirReader{reader: r, cobertura: coverage.Cobertura{Branches: r.Branches}, branches: r.newBranches()}
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(folder, name)
		switch {
		case err != nil:
		case name != "." && isClutter(entry.Name()) && entry.IsDir():
			return fs.SkipDir
		case entry.IsDir() || isClutter(entry.Name()):
		default:
			err = d.readFile(ctx, name, path)
		}
		return locate(err, path)
	})
	if err != nil {
		return nil, err
	} else if d.sets.Len() == 0 {
		return nil, errors.New("expected a file for each set, found an empty folder")
	}
	sawForks, err := d.cobertura.EachBranch(d.addMember)
	if err != nil {
		return nil, err
	}
	r.account.sets, r.account.elements = "files", "lines"
	if d.kind == coverage.GoProfile {
		r.account.elements = "blocks"
	}
	if r.Branches {
		r.account.elements += " and branches"
		d.branches.Saw = d.branches.Saw || sawForks
		r.warnOfBranches(d.branches)
	}
	return d.relation.build()
}

func (d *dirReader) readFile(ctx context.Context, name, path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return errors.Unwrap(err)
	} else if !info.Mode().IsRegular() {
		return errors.New("expected an ordinary file, found a pipe, a device or a link to a folder")
	}
	file, err := os.Open(path)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer file.Close()
	one := new(reader)
	set, err := addNew(&d.sets, "set", name)
	if err == nil {
		one.input, err = text.Decode(ctx, file)
	}
	if err == nil {
		err = d.readTrace(one, set)
	}
	d.bytes += info.Size()
	if errors.Is(err, text.ErrBinary) {
		return coverage.ExplainBinary(fmt.Errorf("%w, where the folder must hold traces, such as those of afl-showmap",
			text.ErrBinary), filepath.Base(name), info.Size())
	} else if d.Progress != nil {
		d.Progress(d.bytes, 0)
	}
	if one.text != nil && one.text.Warning() != "" && d.warnings == nil {
		d.warn("%s: %s", name, one.text.Warning())
	}
	return err
}

// kindOf tells a file by its head. A # starts a comment only before the records of lcov.
func kindOf(head []line) coverage.Kind {
	content := without(head, '#')
	if len(content) > 0 && coverage.KindOf(strings.TrimSpace(content[0].text)) == coverage.LcovFile {
		return coverage.LcovFile
	}
	return coverage.KindOf(strings.TrimSpace(head[0].text))
}

// readTrace reads the record of one run, and adds what ran.
func (d *dirReader) readTrace(one *reader, set int32) error {
	head, err := one.head()
	if err != nil || len(head) == 0 {
		return err
	}
	kind := kindOf(head)
	if d.kind == "" {
		d.kind, d.firstFile = kind, d.sets.At(int(set))
	} else if kind != d.kind {
		return fmt.Errorf("expected %s, like %q, found %s; keep other files out of the folder", d.kind,
			d.firstFile, kind)
	}
	add := func(element string) error { return d.addMember(set, element) }
	switch kind {
	case coverage.GoProfile:
		err = one.eachLine(func(_ int, line string) error { return coverage.ReadBlock(line, add) })
	case coverage.LcovFile:
		lcov := &coverage.Lcov{Branches: d.branches, Add: add}
		err = cmp.Or(one.eachLine(func(_ int, line string) error { return lcov.ReadLine(line) }), lcov.End())
	case coverage.XML:
		err = d.cobertura.Read(one.input, set, add)
	case coverage.JSON:
		err = coverage.ReadRun(one.input, d.branches, add)
	default:
		err = one.eachLine(func(_ int, line string) error { return add(text.Unquote(line)) })
	}
	return err
}

// addMember spends no memory on the repeats that a trace may be full of.
func (d *dirReader) addMember(set int32, name string) error {
	element := d.elements.Intern(name)
	if int(element) == len(d.lastHolder) {
		d.lastHolder = append(d.lastHolder, 0)
	} else if d.lastHolder[element] == set+1 {
		return nil
	}
	d.lastHolder[element] = set + 1
	return cmp.Or(model.CheckName(name), d.add(set, element))
}

// traceLine returns an element as a line that is read back as that element.
func traceLine(element string) string {
	if coverage.KindOf(element) != coverage.Plain {
		return strconv.Quote(element)
	}
	return text.Quote(element)
}

// writeDir makes a new folder, whole or not at all.
func writeDir(folder string, p *model.Problem) error {
	members := p.BySet()
	return atomicfile.WriteFolder(folder, func(create func(name string, fill func(io.Writer) error) error) error {
		for set := range p.Sets.Len() {
			name := p.Sets.At(set)
			if _, err := filepath.Localize(name); err != nil || name == "." || text.Quote(name) != name ||
				slices.ContainsFunc(strings.Split(name, "/"), isClutter) {
				return fmt.Errorf("%q cannot be the name of a file", name)
			}
			err := create(name, func(out io.Writer) error {
				for _, element := range members.At(int32(set)) {
					fmt.Fprintln(out, traceLine(p.Elements.At(int(element))))
				}
				return nil
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}
