package cluster

import (
	"bytes"
	"compress/flate"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// All that goes over the server is a line "minic cluster VERSION", and then deflated JSON.
// Only the plan of a question has the later version, so that workers which know no questions serve all else.
const (
	plainVersion    = 1
	questionVersion = 3 // 2 is a question whose state checkpoint.Upgrade reads
	headerFormat    = "minic cluster %d\n"
)

// A message, as sent, leaves room for headers within the server's default payload of 1 MiB.
// Unpacked, it and a stored object have limits of their own.
const (
	maxMessageBytes  = 1<<20 - headerRoom
	headerRoom       = 1 << 10
	maxUnpackedBytes = 16 << 20
	maxObjectBytes   = 1 << 30
)

// planID is the digest of a stored plan. Every message names it, since its numbers mean nothing under another.
type planID string

type taskID string

// task is some subproblems of one part.
type task struct {
	Plan planID                  `json:"plan"`
	ID   taskID                  `json:"id"`
	Part int                     `json:"part"`
	Open []checkpoint.Subproblem `json:"open"`
	// A whole task is all of its part, for one worker and every engine. Open is then the root, for a worker that knows
	// no better.
	IsWhole  bool             `json:"whole,omitempty"`
	Progress *checkpoint.Part `json:"progress,omitempty"` // on it since the plan; without the region
}

// report says that a task holds nothing better than a cover of the given cost, outside the remaining tasks.
type report struct {
	Plan      planID `json:"plan"`
	Task      taskID `json:"task"`
	Cost      int64  `json:"cost"`
	Remaining []task `json:"remaining"`
	Nodes     int64  `json:"nodes"`
}

// cover is the best cover of a part.
type cover struct {
	Plan planID  `json:"plan"`
	Cols []int32 `json:"cols"`
}

// heartbeat says that a worker is there.
type heartbeat struct {
	Worker string   `json:"worker"`
	Search searchID `json:"search"` // "" while it has no work
	Gone   bool     `json:"gone,omitempty"`
}

// snapshot is a ledger. It stands in for the reports that it has taken in.
type snapshot struct {
	Plan   planID    `json:"plan"`
	Covers [][]int32 `json:"covers"`
	Tasks  []task    `json:"tasks"`
}

var errTooLarge = errors.New("it is too large")

// encode fails only if the JSON is past the limit.
func encode(value any, limit int) ([]byte, error) { return encodeAs(plainVersion, value, limit) }

func encodeAs(version int, value any, limit int) ([]byte, error) {
	body, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	if len(body) > limit {
		return nil, errTooLarge
	}
	packed := bytes.NewBuffer(fmt.Appendf(nil, headerFormat, version))
	packer := packers.Get().(*flate.Writer)
	defer packers.Put(packer)
	packer.Reset(packed)
	_, err = packer.Write(body)
	err = errors.Join(err, packer.Close())
	return packed.Bytes(), err
}

// packers are kept, since each holds a megabyte of tables.
var packers = sync.Pool{New: func() any {
	packer, _ := flate.NewWriter(nil, flate.BestSpeed) // the level is valid
	return packer
}}

func decode(data []byte, value any, limit int) error {
	header, packed, _ := bytes.Cut(data, []byte("\n"))
	var sent int
	if _, err := fmt.Sscanf(string(header[:min(len(header), 40)])+"\n", headerFormat, &sent); err != nil {
		return errors.New("it is not a message of minic")
	}
	if sent < plainVersion || sent > questionVersion {
		return fmt.Errorf("it has version %d, and this minic knows only versions up to %d; upgrade it", sent,
			questionVersion)
	}
	body, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(packed)), int64(limit)+1))
	switch {
	case len(body) > limit:
		return errTooLarge
	case err != nil || json.Unmarshal(body, value) != nil:
		return errors.New("it is damaged")
	}
	return nil
}
