package cli

import (
	"runtime"
	"syscall"
)

// reserveHugePages leaves so many bytes of free heap that the kernel may back
// with huge pages. Filling a large problem's arrays then takes few page faults,
// which are dear in a virtual machine. What is not used is never resident.
func reserveHugePages(bytes int) {
	_ = syscall.Madvise(make([]byte, bytes), syscall.MADV_HUGEPAGE) // it is only a hint
	runtime.GC()
}
