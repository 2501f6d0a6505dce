package cluster

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/run"
	"github.com/minic-solver/minic/internal/run/checkpoint"
)

// maxCost is the most that all columns may cost.
const maxCost = 1 << 53

// plan is the problem, and its search as it stood when the workers took over. It never changes.
type plan struct {
	Costs        []int64           `json:"costs"`
	Rows         [][]int32         `json:"rows"`
	State        *checkpoint.State `json:"state"`
	NoSymmetry   bool              `json:"no_symmetry,omitempty"`
	Permutations [][]int32         `json:"permutations,omitempty"`
	Question     *asked            `json:"question,omitempty"`
	Rules        *rules            `json:"rules,omitempty"`

	id planID
	goal
	rest       *matrix.Matrix // that the parts are regions of
	stored     []byte
	isUpgraded bool // it is a question of version 2, whose tasks may name what its core lacks
}

// searchID names a search on the server. It depends only on the question, so that the same command finds its search
// again.
type searchID string

func (id searchID) isValid() bool {
	return len(id) == len(digest(nil)) && strings.Trim(string(id), "0123456789abcdef") == ""
}

func digest(data []byte) string { return fmt.Sprintf("%.12x", sha256.Sum256(data)) }

func newPlan(g goal, state *checkpoint.State, config *run.Config) (*plan, error) {
	m, version := g.sets, plainVersion
	if g.asked != nil || m.IsRuled() {
		version = questionVersion
	}
	p := &plan{
		Costs: m.Cost, State: state, NoSymmetry: config.NoSymmetry, Permutations: config.Permutations,
		Question: g.asked, Rules: rulesOf(m), goal: g,
	}
	for row := range int32(m.NumRows()) {
		p.Rows = append(p.Rows, m.Rows.At(row))
	}
	p.rest = state.Rest(g.matrix)
	var err error
	p.stored, err = encodeAs(version, p, maxObjectBytes)
	if err != nil {
		return nil, fmt.Errorf("the problem cannot be sent to workers: %w", err)
	}
	p.id = planID(digest(p.stored))
	return p, nil
}

var errMisfit = errors.New("it does not fit the problem")

func decodePlan(stored []byte, id planID) (*plan, error) {
	p := &plan{id: planID(digest(stored)), stored: stored}
	if err := decode(stored, p, maxObjectBytes); err != nil {
		return nil, err
	}
	m := p.storedMatrix()
	if m == nil {
		return nil, errMisfit
	}
	p.goal, p.Rows = goalOf(m, nil), nil
	if p.id != id || p.State == nil || p.Question != nil && !p.poseQuestion() {
		return nil, errMisfit
	}
	if !p.State.Fits(p.matrix) || p.State.LacksCover() || slices.ContainsFunc(p.Permutations, p.changesCosts) {
		return nil, errMisfit
	}
	p.rest = p.State.Rest(p.matrix)
	return p, nil
}

// storedMatrix returns nil for one that makes no sense.
func (p *plan) storedMatrix() *matrix.Matrix {
	if p.Rules != nil {
		return p.Rules.pose(p.Rows, p.Costs)
	}
	var total int64
	for _, cost := range p.Costs {
		total += cost
		if cost < 0 || cost > maxCost || total > maxCost {
			return nil
		}
	}
	var rows matrix.Lists
	for _, row := range p.Rows {
		if len(row) == 0 || !matrix.AreBelow(row, len(p.Costs)) {
			return nil
		}
		rows.Add(row...)
	}
	return matrix.FromRows(rows, p.Costs)
}

// poseQuestion reports whether the stored question makes sense. In version 2, its state is one part with no region.
func (p *plan) poseQuestion() (fits bool) {
	p.goal, fits = p.Question.pose(p.sets)
	if !fits || len(p.Permutations) > 0 || p.Rules != nil {
		return false
	}
	p.isUpgraded = len(p.State.Parts) == 1 && len(p.State.Parts[0].Cols) == 0
	if p.isUpgraded {
		p.State = checkpoint.Upgrade(&p.State.Parts[0], p.matrix)
	}
	return p.State != nil
}

// isCover reports whether columns that may come from anywhere ascend, and cover a part.
func (p *plan) isCover(part int, cols []int32) bool {
	return p.State.Parts[part].IsCover(p.rest, cols)
}

// newHelper returns what searches the plan's tasks.
func (p *plan) newHelper(threads int, seed uint64) helper {
	return run.NewHelper(p.matrix,
		run.Config{
			Threads: threads, Seed: seed, NoSymmetry: p.NoSymmetry, Permutations: p.Permutations, Resume: p.State,
		})
}

// progressOf returns the state of the part that a task has all of.
func (p *plan) progressOf(t *task) *checkpoint.Part {
	part := p.State.Parts[t.Part]
	if t.Progress != nil {
		region, slack := part.Region, part.Slack
		part = *t.Progress
		part.Region, part.Slack = region, slack
	}
	return &part
}

// changesCosts reports whether images are no permutation that keeps the costs. The search checks the rows itself.
func (p *plan) changesCosts(images []int32) bool {
	return !slices.Equal(slices.Sorted(slices.Values(images)), matrix.Identity(len(p.Costs))) ||
		!slices.EqualFunc(images, p.Costs, func(image int32, cost int64) bool { return p.Costs[image] == cost })
}

// admits reports whether a task is well formed, and of this plan.
func (p *plan) admits(t *task) bool {
	const maxIDLength = 64
	isWord := strings.Trim(string(t.ID), "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == "" && t.ID != "" &&
		len(t.ID) <= maxIDLength
	return isWord && t.Plan == p.id && t.Part >= 0 && t.Part < len(p.State.Parts) && len(t.Open) > 0 &&
		p.admitsWork(t) &&
		!slices.ContainsFunc(t.Open, func(open checkpoint.Subproblem) bool {
			return open.Bound < 0 || open.Bound > maxCost
		})
}

// admitsWork also trims the task, if the plan is upgraded.
func (p *plan) admitsWork(t *task) bool {
	part := &p.State.Parts[t.Part]
	if p.isUpgraded {
		for i, open := range t.Open {
			t.Open[i] = part.Trimmed(p.matrix, open)
		}
	}
	return part.Admits(p.matrix, t.Open) && (t.Progress == nil || t.IsWhole && p.progressOf(t).Fits(p.rest))
}
