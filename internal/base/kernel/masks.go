package kernel

import "math/bits"

// MaskSlack is how many words past those that it keeps Sift may write.
const MaskSlack = 8

// Masks is the kernels for lists of rows, each a word with a bit for each of its columns.
type Masks struct {
	// Sift copies the rows whose bits under a test are the wanted ones. It returns how many they are, what all of them
	// have, what some has, and whether one has no free bit.
	Sift func(into, rows []uint64, test, wanted, free uint64) (kept int, all, some uint64, isAnyBare bool)
	// Shortest returns the free bits of a row that has fewest: of such patterns, the least. There must be a row.
	Shortest func(rows []uint64, free uint64) uint64
}

// AvailableMasks returns those that this processor can run, the fastest first.
func AvailableMasks() []Masks { return append(acceleratedMasks(), Masks{sift, shortest}) }

func sift(into, rows []uint64, test, wanted, free uint64) (kept int, all, some uint64, isAnyBare bool) {
	for _, row := range rows {
		into[kept] = row
		if row&test == wanted {
			kept++
		}
	}
	all, least := ^uint64(0), ^uint64(0)
	for _, row := range into[:kept] {
		all, some, least = all&row, some|row, min(least, row&free)
	}
	return kept, all, some, least == 0
}

func shortest(rows []uint64, free uint64) uint64 {
	best := rows[0] & free
	fewest := bits.OnesCount64(best)
	for _, row := range rows[1:] {
		row &= free
		if count := bits.OnesCount64(row); count < fewest || count == fewest && row < best {
			best, fewest = row, count
		}
	}
	return best
}
