package minic

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

const defaultCheckpointInterval = time.Minute

// saver keeps a run's checkpoint file up to date.
type saver struct {
	interval time.Duration
	due      time.Time
	err      error // of the last attempt
}

// attach makes the task resume from the options' checkpoint, if the file exists, and save to it.
func (s *saver) attach(t *task) error {
	path := t.options.Checkpoint
	if path == "" {
		return nil
	}
	file := &checkpoint.File{Path: path, Problem: t.fingerprint(), Matrix: t.Matrix, IsQuestion: !t.isPlain}
	saved, err := file.Load()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w %s: %w", ErrBadCheckpoint, path, err)
	}
	if err := atomicfile.Check(path); err != nil {
		return fmt.Errorf("%w: %w", ErrCheckpointNotSaved, err)
	}
	s.interval = cmp.Or(t.options.CheckpointEvery, defaultCheckpointInterval)
	s.due = time.Now().Add(s.interval)
	t.config.Resume = saved
	t.config.Save = func(state func() *checkpoint.State, last bool) {
		s.save(last, func() error { return file.Save(state()) })
	}
	return nil
}

func (t *task) fingerprint() checkpoint.Fingerprint {
	q := t.Question
	switch {
	case t.Matrix.IsRuled():
		return checkpoint.FingerprintOf(t.Included, t.Sets, t.Matrix, int64(t.Goal))
	case q == nil:
		return checkpoint.FingerprintOf(t.Included, t.Sets, t.Matrix)
	}
	numbers := append([]int64{int64(t.Goal), q.Limit}, q.Weights...)
	for _, need := range q.Needs {
		numbers = append(numbers, int64(need))
	}
	return checkpoint.FingerprintOf(t.Included, t.Sets, q.Sets, numbers...)
}

func (s *saver) save(last bool, write func() error) {
	if !last && time.Now().Before(s.due) {
		return
	}
	s.err = write()
	if s.err != nil {
		s.err = fmt.Errorf("%w: %w", ErrCheckpointNotSaved, s.err)
	}
	s.due = time.Now().Add(s.interval)
}
