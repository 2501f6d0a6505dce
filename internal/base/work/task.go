package work

import "iter"

// Task is a long job, written as straight-line code, that is run a slice at a time.
type Task struct {
	meter     *Meter
	pause     func(struct{}) bool
	next      func() (struct{}, bool)
	stop      func()
	abandoned bool
}

// NewTask returns a job that has not started. The job must return soon after Spend returns false.
func NewTask(job func(*Task)) *Task {
	t := new(Task)
	t.next, t.stop = iter.Pull(func(pause func(struct{}) bool) {
		t.pause = pause
		job(t)
	})
	return t
}

// Run continues the job until the meter is exhausted, and reports whether the job has ended.
func (t *Task) Run(meter *Meter) bool {
	t.meter = meter
	_, paused := t.next()
	return !paused
}

// Meter returns that of the current slice, for code of the job that pauses by itself. Spend must follow it.
func (t *Task) Meter() *Meter { return t.meter }

// Close abandons the job. It must be called unless the job has ended.
func (t *Task) Close() { t.stop() }

// Spend is called by the job. It records work, and waits for the next slice when this one is used up.
func (t *Task) Spend(steps int) bool {
	t.meter.Spend(steps)
	if !t.abandoned && t.meter.Exhausted() {
		t.abandoned = !t.pause(struct{}{})
	}
	return !t.abandoned
}

// SpendEach is Spend for so much work for each of some things.
func (t *Task) SpendEach(count int, each Units) bool {
	t.meter.SpendEach(count, each)
	return t.Spend(0)
}
