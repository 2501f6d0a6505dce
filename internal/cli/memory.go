package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// prepareHeap fits the heap to a problem in the given file.
func prepareHeap(path string) {
	// Below leastFileBytes, reserving takes longer than the faults that it saves.
	const leastFileBytes, heapPerFileByte, leastHeap, mostHeap = 128 << 10, 8, 32 << 20, 256 << 20
	if info, err := os.Stat(path); err == nil && info.Size() >= leastFileBytes {
		reserveHugePages(int(min(leastHeap+heapPerFileByte*info.Size(), mostHeap)))
	}
	// Let the heap reach 32 MB before the collector first runs. It would take a
	// good part of the few milliseconds of a small problem.
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(800)
		runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}
