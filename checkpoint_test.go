package minic_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
	"github.com/minic-solver/minic/internal/covertest"
)

func TestGapOfACheckpointProvesNoMore(t *testing.T) {
	for seed := range 100 {
		m := covertest.Matrix(covertest.Random(seed), 90, 25)
		for col := range m.Cost {
			m.Cost[col] = 10 + m.Cost[col]%7
		}
		problem, path := problemOf(t, m, 1), filepath.Join(t.TempDir(), "saved")
		for _, gap := range []float64{15, 15, 4, 0, 0} {
			result, err := minic.Solve(t.Context(), problem, minic.Options{Checkpoint: path, Gap: gap})
			optimum := float64(covertest.Optimum(m))
			if err != nil || result.LowerBound > optimum || result.Cost-result.LowerBound > gap {
				t.Fatalf("seed %d, gap %v: %+v and %v, with optimum %v", seed, gap, result, err, optimum)
			}
		}
	}
}

func TestBadCheckpointIsRefusedAndKept(t *testing.T) {
	problem, path := hardProblem(t, 200), filepath.Join(t.TempDir(), "saved")
	if _, err := minic.Solve(t.Context(), problem, minic.Options{Checkpoint: path, RelativeGap: 2}); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(path)
	good := string(content)
	for _, test := range []struct {
		content, want string
		exclude       []int
	}{
		{"", "not a checkpoint", nil},
		{good[:len(good)/2], "damaged", nil},
		{strings.Replace(good, `"bound":`, `"bound":1`, 1), "damaged", nil},
		{strings.Replace(good, "checkpoint 1", "checkpoint 5", 1), "newer minic", nil},
		{strings.Replace(good, "checkpoint 1", "checkpoint 2", 1), "another question", nil},
		{good, "another problem", []int{7}},
	} {
		if err := os.WriteFile(path, []byte(test.content), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := minic.Solve(t.Context(), problem,
			minic.Options{Checkpoint: path, Exclude: test.exclude, SkipUncoverable: true})
		after, _ := os.ReadFile(path)
		if !errors.Is(err, minic.ErrBadCheckpoint) || !strings.Contains(err.Error(), test.want) ||
			string(after) != test.content {
			t.Errorf("error %v, want %s", err, test.want)
		}
	}
}

func TestFailedSavesDoNotLoseTheAnswer(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "folder")
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := minic.Solve(ctx, hardProblem(t, 200), minic.Options{
		Checkpoint: filepath.Join(folder, "saved"), CheckpointEvery: time.Nanosecond,
		Progress: func(now minic.Progress) {
			_ = os.RemoveAll(folder)
			if now.CheckpointErr != nil {
				cancel()
			}
		},
	})
	if !errors.Is(err, minic.ErrCheckpointNotSaved) || result.Status != minic.Feasible {
		t.Errorf("%v and %v", result.Status, err)
	}
}

func TestStoredCheckpointStillResumes(t *testing.T) {
	file, err := format.ReadFile(t.Context(), "testdata/checkpoint-v1/problem.hgr", format.Options{})
	stored, readErr := os.ReadFile("testdata/checkpoint-v1/checkpoint")
	path := filepath.Join(t.TempDir(), "saved")
	if err := errors.Join(err, readErr, os.WriteFile(path, stored, 0o600)); err != nil {
		t.Fatal(err)
	}
	var bounds []float64
	resumed, err := minic.Solve(t.Context(), file.Problem,
		minic.Options{Checkpoint: path, Progress: func(now minic.Progress) { bounds = append(bounds, now.LowerBound) }})
	fresh, _ := minic.Solve(t.Context(), file.Problem, minic.Options{})
	if err != nil || resumed.Status != minic.Optimal || resumed.Cost != fresh.Cost || slices.Min(bounds) == 0 {
		t.Errorf("%+v and %v, after the bounds %v; want cost %v", resumed, err, bounds, fresh.Cost)
	}
}

func TestStoredQuestionsStillResume(t *testing.T) {
	for _, version := range []string{"v2", "v3"} {
		t.Run(version, func(t *testing.T) { resumeQuestion(t, "testdata/checkpoint-"+version+"/checkpoint") })
	}
}

func resumeQuestion(t *testing.T, sample string) {
	file, err := format.ReadFile(t.Context(), "testdata/checkpoint-v1/problem.hgr", format.Options{})
	stored, readErr := os.ReadFile(sample)
	path := filepath.Join(t.TempDir(), "saved")
	if err := errors.Join(err, readErr, os.WriteFile(path, stored, 0o600)); err != nil {
		t.Fatal(err)
	}
	options := minic.Options{Question: minic.Question{MaxSets: new(6), Times: 2}, Gap: 1e9}
	fresh, _ := minic.Solve(t.Context(), file.Problem, options)
	options.Checkpoint = path
	resumed, err := minic.Solve(t.Context(), file.Problem, options)
	if err != nil || resumed.UpperBound >= fresh.UpperBound || resumed.Covered < fresh.Covered {
		t.Errorf("%+v and %v, against a first answer of %+v", resumed, err, fresh)
	}
}
