package coverage

import "hash/crc32"

// Branches notices whether the reports of several runs list the same branches for each source file. Those of V8, as c8
// writes them, do not: they have only what differs in that run, numbered afresh.
type Branches struct {
	Saw      bool
	Unsteady string // a file for which they differ, or ""

	sum  uint32 // of the file at hand, whatever the order
	sums map[string]uint32
}

func (b *Branches) list(branch string) {
	b.Saw, b.sum = true, b.sum+crc32.ChecksumIEEE([]byte(branch))
}

func (b *Branches) endFile(name string) {
	if known, isSeen := b.sums[name]; isSeen && known != b.sum {
		b.Unsteady = name
	}
	if b.sums == nil {
		b.sums = map[string]uint32{}
	}
	b.sums[name], b.sum = b.sum, 0
}
