package memory

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/minic-solver/minic/internal/base/hugepage"
)

// PrepareHeap fits the heap to a problem in the given file.
func PrepareHeap(path string) {
	// Below leastFileBytes, reserving takes longer than the faults that it saves.
	const leastFileBytes, heapPerFileByte = 128 << 10, 8
	if info, err := os.Stat(path); err == nil && info.Size() >= leastFileBytes {
		reserveHeap(heapPerFileByte * info.Size())
	}
	delayCollection()
}

// PrepareHeapLater is for a problem whose size no file shows. It reserves if the run lasts, unless it is stopped first.
func PrepareHeapLater() (stop func() bool) {
	delayCollection()
	return time.AfterFunc(20*time.Millisecond, func() { reserveHeap(0) }).Stop
}

// reserveHeap leaves free heap on huge pages, for the many arrays that are too small to ask for their own.
func reserveHeap(extraBytes int64) {
	const leastHeap, mostHeap = 32 << 20, 256 << 20
	if runtime.GOOS == "linux" && Find() == nil {
		hugepage.Make[byte](0, int(min(leastHeap+extraBytes, mostHeap)))
		runtime.GC()
	}
}

// delayCollection lets the heap reach 32 MB before the collector first runs. It would
// take a good part of the few milliseconds of a small problem.
var delayCollection = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(800)
		runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
})

// TightenHeap keeps a huge problem's garbage to a part of its size. Its arrays hold no pointers, so collecting is
// cheap.
func TightenHeap(entries int) {
	const hugeEntries, garbagePercent = 5_000_000, 20
	if entries >= hugeEntries && os.Getenv("GOGC") == "" {
		runtime.GC()
		debug.SetGCPercent(garbagePercent)
	}
}
