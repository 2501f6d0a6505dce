// Package checkpoint is the file in which a search is saved.
//
// The file is a header line, "minic checkpoint VERSION FINGERPRINT CHECKSUM",
// and then a State as JSON. A State spells out what reduction left, so resuming
// does not depend on a later release reducing in the same way.
package checkpoint

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/file/atomicfile"
)

// The versions. A plain problem's State keeps the first, so that earlier releases can resume it.
const (
	plainVersion    = 1
	answerVersion   = 2 // an answer, which is only read
	questionVersion = 3 // the State of a question's matrix
	listingVersion  = 4 // a Listing
)

// State is a saved search. Rows and columns have the numbers of the instance's
// matrix, every list ascends and names a column as often as it is taken, and costs are in the instance's units.
type State struct {
	Taken []int32 `json:"taken"` // columns that are settled
	Parts []Part  `json:"parts"` // the components that are not
	Start []int32 `json:"start,omitempty"`

	// The gap that the parts' slack was shared out from.
	Gap         int64   `json:"gap,omitempty"`
	RelativeGap float64 `json:"relative_gap,omitempty"`
}

// Cover returns the settled columns and the parts' covers.
func (s *State) Cover() []int32 {
	cover := slices.Clone(s.Taken)
	for _, part := range s.Parts {
		cover = append(cover, part.Cover...)
	}
	return cover
}

// LacksCover reports whether some part has none yet.
func (s *State) LacksCover() bool {
	return slices.ContainsFunc(s.Parts, func(part Part) bool { return part.LacksCover })
}

// Rest returns the matrix that the parts are regions of: m, with each need lowered by what is settled.
func (s *State) Rest(m *matrix.Matrix) *matrix.Matrix {
	if m.IsRuled() {
		return m.Less(s.Taken)
	}
	if len(m.Needs) == 0 || len(s.Taken) == 0 {
		return m
	}
	needs := m.Lacking(s.Taken)
	for row, need := range needs {
		needs[row] = max(need, 1) // a row that is met is in no part
	}
	rest := *m
	rest.SetNeeds(needs)
	return &rest
}

// Region is a submatrix.
type Region struct {
	Rows []int32 `json:"rows"`
	Cols []int32 `json:"cols"`
	// Repeats is, under rules, how often each of the columns may be taken there. It is empty if all may once.
	Repeats []int32 `json:"repeats,omitempty"`
}

// AllRepeats returns the repeat of each column, or nil if m is not ruled.
func (r *Region) AllRepeats(m *matrix.Matrix) []int32 {
	if len(r.Repeats) > 0 || !m.IsRuled() {
		return r.Repeats
	}
	return slices.Repeat([]int32{1}, len(r.Cols))
}

// Part is one component. Each cover of it that is cheaper than Cover by more
// than Slack is matched by one that lies in an open subproblem.
type Part struct {
	Region
	Cover []int32 `json:"cover"`
	Bound int64   `json:"bound"`
	Slack int64   `json:"slack,omitempty"`
	// LacksCover says that none has been found. All covers are then of interest.
	LacksCover bool `json:"lacks_cover,omitempty"`

	Core      Region       `json:"core"`
	CoreTaken []int32      `json:"core_taken"` // the columns that complete a cover of the core
	Open      []Subproblem `json:"open"`

	// These only save work: a reader that ignores them is still right.
	Effort     Effort   `json:"effort,omitzero"`
	Provers    []Prover `json:"provers,omitempty"`
	StaysWhole bool     `json:"stays_whole,omitempty"` // one worker of a cluster is to have all of it
}

// Effort is the work that a part has had, so that the scheduler goes on where it was.
type Effort struct {
	Proving         work.Units `json:"proving"`
	Improving       work.Units `json:"improving"`
	Earned          work.Units `json:"earned"`
	ImprovingAtBest work.Units `json:"improving_at_best"`
}

// Prover is the notes of an engine whose work is no list of subproblems.
type Prover struct {
	Name string `json:"name"`
	// The core that it began on, if that is not the part's.
	Core      *Region         `json:"core,omitempty"`
	CoreTaken []int32         `json:"core_taken,omitempty"`
	Work      work.Units      `json:"work"`
	Notes     json.RawMessage `json:"notes"`
}

// Subproblem is the covers of a core that agree with some decisions.
type Subproblem struct {
	Take  []int32 `json:"take,omitempty"`
	Drop  []int32 `json:"drop,omitempty"`
	Bound int64   `json:"bound"` // on the cost of the whole part
	// Ranges are for the columns that may repeat, and count from what the core has taken.
	Ranges []matrix.Range `json:"ranges,omitempty"`
}

// Depth returns the number of decisions.
func (s Subproblem) Depth() int { return len(s.Take) + len(s.Drop) + len(s.Ranges) }

// Fingerprint identifies a problem with its forced sets.
type Fingerprint string

// FingerprintOf digests all that a State's numbers depend on: the sets that are included, the set of each column, and
// the matrix. A question adds more numbers.
func FingerprintOf(included []int, sets []int32, m *matrix.Matrix, more ...int64) Fingerprint {
	hash := sha256.New()
	out := bufio.NewWriter(hash)
	// A hash never fails.
	put := func(number int64) { _, _ = out.Write(binary.AppendVarint(out.AvailableBuffer(), number)) }
	put(int64(len(included)))
	for _, set := range included {
		put(int64(set))
	}
	put(int64(m.NumCols()))
	for col, set := range sets {
		put(int64(set))
		put(m.Cost[col])
	}
	for row := range int32(m.NumRows()) {
		put(int64(m.Rows.Size(row)))
		for _, col := range m.Rows.At(row) {
			put(int64(col))
		}
	}
	for row := int32(0); int(row) < m.NumRows() && m.IsRuled(); row++ {
		_, amounts := m.Row(row)
		for _, number := range append([]int64{m.Rules.Need[row], m.Rules.Most[row]}, amounts...) {
			put(number)
		}
	}
	for col := 0; col < m.NumCols() && m.IsRuled(); col++ {
		put(m.Cost[col])
		put(int64(m.Rules.Repeat[col]))
	}
	for _, number := range more {
		put(number)
	}
	_ = out.Flush()
	return Fingerprint(fmt.Sprintf("%x", hash.Sum(nil)))
}

// FingerprintOfMatrix is FingerprintOf for a bare matrix.
func FingerprintOfMatrix(m *matrix.Matrix) Fingerprint {
	return FingerprintOf(nil, matrix.Identity(m.NumCols()), m)
}

const headerFormat = "minic checkpoint %d %s %s\n"

func checksum(body []byte) string { return fmt.Sprintf("%x", sha256.Sum256(body)) }

// File is where the search of one problem is saved.
type File struct {
	Path       string
	Problem    Fingerprint
	Matrix     *matrix.Matrix
	IsQuestion bool
}

// Save replaces the file, whole or not at all.
func (f *File) Save(state *State) error {
	if f.IsQuestion {
		return f.write(questionVersion, state)
	}
	return f.write(plainVersion, state)
}

func (f *File) write(version int, content any) error {
	body, err := json.Marshal(content)
	if err != nil {
		return err
	}
	return atomicfile.Write(f.Path, func(out io.Writer) error {
		_, err := fmt.Fprintf(out, headerFormat+"%s\n", version, f.Problem, checksum(body), body)
		return err
	})
}

// Load reads the state that was saved.
func (f *File) Load() (*State, error) {
	content, err := os.ReadFile(f.Path)
	if err != nil {
		return nil, err
	}
	return f.decode(content)
}

func (f *File) decode(content []byte) (*State, error) {
	versions := []int{plainVersion}
	if f.IsQuestion {
		versions = []int{answerVersion, questionVersion}
	}
	version, body, err := f.open(content, versions...)
	if err != nil {
		return nil, err
	}
	state := parse(version, body, f.Matrix)
	if state == nil || !state.Fits(f.Matrix) {
		return nil, errMisfit
	}
	return state, nil
}

// open checks the header of a file, which is to have one of some versions.
func (f *File) open(content []byte, versions ...int) (version int, body []byte, err error) {
	header, body, _ := bytes.Cut(content, []byte("\n"))
	body = bytes.TrimSpace(body)
	var problem Fingerprint
	var sum string
	fields, _ := fmt.Sscanf(string(bytes.TrimSpace(header))+"\n", headerFormat, &version, &problem, &sum)
	switch {
	case fields == 0:
		err = errors.New("it is not a checkpoint")
	case version < plainVersion || version > listingVersion:
		err = fmt.Errorf("it has version %d, which needs a newer minic", version)
	case sum != checksum(body):
		err = errors.New("it is damaged: its checksum does not match")
	case problem != f.Problem || !slices.Contains(versions, version):
		err = errors.New("it belongs to another problem, or to other costs or forced sets, or to another question")
	}
	return version, body, err
}

// parse returns nil for a body that makes no sense.
func parse(version int, body []byte, m *matrix.Matrix) *State {
	var state State
	var old answer
	switch {
	case version == answerVersion && json.Unmarshal(body, &old) == nil:
		return Upgrade(old.part(m), m)
	case version != answerVersion && json.Unmarshal(body, &state) == nil:
		return &state
	}
	return nil
}

// IsUntouched reports whether no engine has done anything on the part that is worth keeping, but for its cover.
func (p *Part) IsUntouched() bool {
	atRoot := len(p.Open) == 1 && p.Open[0].Depth() == 0
	return atRoot && p.Bound == 0 && p.Slack == 0
}
