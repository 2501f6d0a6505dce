//go:build !wasm

package work

// letTimersRun has nothing to do where the runtime preempts goroutines.
func letTimersRun() {}
