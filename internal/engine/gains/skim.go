package gains

import (
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/descent"
)

// skimmer looks for a better cover among the first branches of every node, where the search proper would spend long
// under the very first. A path's rank is the product of its branches' places, and each pass allows twice the rank of
// the last, after Harvey and Ginsberg's limited discrepancy search.
type skimmer struct {
	*search
	task       *work.Task
	meter      *work.Meter
	told       work.Units // how much of its work the task has counted
	rank       int
	done, most int // the ranks of the last pass and of this one
}

func newSkimmer(s *search) *skimmer {
	const highestRank = 1 << 24
	k := &skimmer{search: s, meter: work.NewMeter(work.Unlimited), rank: 1}
	s.skimmer, k.task = k, work.NewTask(func(*work.Task) {
		pace := descent.Aside(k.meter)
		for k.most = 2; k.most < highestRank && k.goesOn(); k.done, k.most = k.most, 2*k.most {
			cutoff := s.Best.Cutoff()
			s.explore(engine.Subproblem{}, pace)
			if s.Best.Cutoff() < cutoff && s.unicost { // it is another tree now
				k.most = 1
			}
		}
	})
	return k
}

func (k *skimmer) goesOn() bool {
	steps := k.meter.Used() - k.told
	k.told += steps
	return k.task.SpendEach(1, steps)
}

// skim takes the place of branch.
func (k *skimmer) skim(depth int, l *level, spent int64, isLast bool) {
	taken, rank := len(k.take), k.rank
	for i := 0; i < len(l.gains) && rank*(i+1) <= k.most && k.goesOn(); i++ {
		at, col := int32(i), l.cols[i]
		mask := l.without(l.mask, l.all, at)
		l.drop(at)
		if !isLast || rank*(i+1) > k.done {
			rest := l.from(at)
			k.take, k.rank = append(k.take, col), rank*(i+1)
			k.visit(depth+1, &rest, mask, l.rows-l.gains[i], spent+k.Cost[col])
			k.take, k.rank = k.take[:taken], rank
		}
	}
}
