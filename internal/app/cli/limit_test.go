package cli

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/minic-solver/minic/internal/problem/model"
)

func TestALateJobIsGivenUpOnlyWhileItHasNothingToLose(t *testing.T) {
	for _, commitsAfter := range []time.Duration{time.Second, time.Hour} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
			defer cancel()
			began, inTime := time.Now(), commitsAfter == time.Second
			result, err := unlessLate(ctx, func(commit func() bool) (int, error) {
				time.Sleep(commitsAfter)
				if commit() != inTime {
					t.Errorf("after %v, commit says %v", commitsAfter, !inTime)
				}
				time.Sleep(time.Minute)
				return 7, nil
			})
			if inTime && result != 7 ||
				!inTime && (!errors.Is(err, errStopped) || time.Since(began) != 2*time.Second+grace) {
				t.Errorf("%d and %v after %v", result, err, time.Since(began))
			}
			time.Sleep(2 * time.Hour) // for the job to end
		})
	}
}

func TestAHugeProblemsSearchEndsInTimeToPrint(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	limit, _ := ctx.Deadline()
	for size, early := range map[int]bool{100_000: false, 40_000_000: true} {
		searching, cancel := leavingTimeToAnswer(ctx,
			&model.Problem{Sets: model.Numbered(size, 1), Elements: model.Numbered(size, 1)})
		deadline, _ := searching.Deadline()
		if early != (limit.Sub(deadline) > 5*time.Second) || !early && deadline != limit {
			t.Errorf("with %d sets it ends %v early", size, limit.Sub(deadline))
		}
		cancel()
	}
}
