package work

import "runtime"

// polls needs no lock, since WebAssembly has one thread.
var polls uint

// letTimersRun gives way now and then. Nothing preempts a goroutine here, so a deadline would never be noticed.
func letTimersRun() {
	const pollsPerYield = 64
	polls++
	if polls%pollsPerYield == 0 {
		runtime.Gosched()
	}
}
