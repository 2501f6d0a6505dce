package work

import (
	"context"
	"math"
	"testing"
)

func TestForksShareTheStopAndAddUp(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	stopped, release := Until(ctx)
	defer release()
	meter := NewMeter(100)
	meter.Parallel(3, func(_ int, own *Meter) { own.Spend(10) })
	meter.Within(5, func(own *Meter) { own.SpendEach(math.MaxInt32, 4) })
	if meter.Used() != 30+4*math.MaxInt32 || !meter.Exhausted() || meter.Stopped() || !stopped.Fork(1).Stopped() {
		t.Errorf("used %d", meter.Used())
	}
}

func TestTaskPausesAtEachSliceAndEndsWhenClosed(t *testing.T) {
	steps, ended := 0, false
	task := NewTask(func(task *Task) {
		for steps++; task.Spend(1); {
			steps++
		}
		ended = true
	})
	if task.Run(NewMeter(5)) || task.Run(NewMeter(3)) || steps != 8 || ended {
		t.Errorf("%d steps in two slices", steps)
	}
	task.Close()
	if !ended {
		t.Error("the job outlived its task")
	}
}
