package coverage

import (
	"cmp"
	"encoding/json"
	"fmt"
)

// istanbulFile is a source file in the JSON of nyc, Jest, Vitest and c8.
type istanbulFile struct {
	StatementMap map[int]struct{ Start position }
	BranchMap    map[int]struct{ Loc struct{ Start position } }
	S            map[int]float64
	B            map[int][]float64
}

type position struct{ Line, Column int }

// decodeIstanbul returns nil for other JSON.
func decodeIstanbul(whole []byte) map[string]istanbulFile {
	var files map[string]istanbulFile
	if json.Unmarshal(whole, &files) != nil {
		return nil
	}
	for _, file := range files {
		if file.StatementMap == nil {
			return nil
		}
	}
	return files
}

// read adds the lines on which a statement that has run begins.
func (f *istanbulFile) read(name string, branches *Branches, add func(element string) error) (err error) {
	for _, statement := range inOrder(f.S) {
		if f.S[statement] > 0 {
			err = cmp.Or(err, add(lineName(name, f.StatementMap[statement].Start.Line)))
		}
	}
	if branches == nil {
		return err
	}
	for _, fork := range inOrder(f.B) {
		at := f.BranchMap[fork].Loc.Start
		for way, times := range f.B[fork] {
			branch := branchName(name, at.Line, fmt.Sprint(at.Column, ",", way))
			branches.list(branch)
			if times > 0 {
				err = cmp.Or(err, add(branch))
			}
		}
	}
	branches.endFile(name)
	return err
}
