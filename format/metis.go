package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// metisReader reads a header and then a line of neighbours for each vertex, which may be blank.
type metisReader struct {
	graph
	edges          int // -1 before the header
	before         int // the numbers before a vertex's neighbours
	weightAt       int // the place of its weight among them, or -1
	hasEdgeWeights bool
	weights        []decimal.Decimal
	next           int // vertex
}

func (m *metisReader) readLine(line string) error {
	words := strings.Fields(line)
	switch {
	case strings.HasPrefix(line, "%") || len(words) == 0 && (m.edges < 0 || m.next == m.vertices.Len()):
		return nil
	case m.edges < 0:
		return m.readHeader(words)
	case m.next == m.vertices.Len():
		return fmt.Errorf("expected %d vertices, as the header says, found a line for another", m.next)
	case len(words) < m.before || m.hasEdgeWeights && (len(words)-m.before)%2 != 0:
		return errors.New("expected the weights that the header announces, found too few numbers")
	}
	return m.readVertex(words)
}

func (m *metisReader) readHeader(words []string) error {
	numbers := []int{-1, -1, 0, 1}
	for i, word := range words[:min(len(words), len(numbers))] {
		number, err := strconv.ParseUint(word, 10, 31)
		numbers[i] = int(number)
		if err != nil {
			numbers[i] = -1
		}
	}
	kind := numbers[2]
	if len(words) > len(numbers) || slices.Min(numbers) < 0 ||
		!slices.Contains([]int{0, 1, 10, 11, 100, 101, 110, 111}, kind) {
		return fmt.Errorf(`expected the numbers of vertices and of edges, such as "5 7" or "5 7 10", found %s`,
			text.Excerpt(strings.Join(words, " ")))
	}
	m.vertices, m.edges, m.hasEdgeWeights = model.Numbered(numbers[0], 1), numbers[1], kind%10 == 1
	m.before, m.weightAt = kind/100, -1
	if kind/10%10 == 1 {
		m.before, m.weightAt = m.before+max(numbers[3], 1), m.before
	}
	return model.CheckLimits(numbers[0], 0, numbers[1])
}

func (m *metisReader) readVertex(words []string) error {
	if m.weightAt >= 0 {
		weight, err := parseCost(strconv.Itoa(m.next+1), words[m.weightAt])
		if err != nil {
			return err
		}
		m.weights = append(m.weights, weight)
	}
	for i := m.before; i < len(words); i++ {
		neighbour, isVertex := m.vertices.Find(words[i])
		if !isVertex || neighbour == m.next {
			return fmt.Errorf("expected another vertex from 1 to %d, found %s", m.vertices.Len(),
				text.Excerpt(words[i]))
		}
		m.ends = append(m.ends, int32(m.next), int32(neighbour))
		if m.hasEdgeWeights {
			i++
		}
	}
	m.next++
	return model.CheckLimits(0, 0, len(m.ends)/2)
}

// end checks that the counts add up. Blank lines at the end may have been lost.
func (m *metisReader) end() error {
	switch listed := len(m.ends) / 2; {
	case m.edges < 0:
		return errEmpty
	case listed != 2*m.edges:
		return fmt.Errorf("expected %d edges, as the header says, each from both ends, found %d ends", m.edges, listed)
	case m.weightAt >= 0 && m.next < m.vertices.Len():
		return fmt.Errorf("expected %d vertices, as the header says, found %d", m.vertices.Len(), m.next)
	}
	return nil
}

// isMutual reports whether each edge between the vertices so far is listed from both its ends, and there is one.
func (m *metisReader) isMutual() bool {
	balance := map[[2]int32]int{}
	for i := 0; i < len(m.ends); i += 2 {
		if from, to := m.ends[i], m.ends[i+1]; int(to) < m.next {
			balance[[2]int32{min(from, to), max(from, to)}] += cmp.Compare(from, to)
		}
	}
	for _, excess := range balance {
		if excess != 0 {
			return false
		}
	}
	return len(balance) > 0
}

// isMETIS reports whether some first lines, or all, add up as those of such a file.
func isMETIS(head []line, isWhole bool) bool {
	m, last := &metisReader{edges: -1}, 0
	for _, l := range head {
		for last++; last < l.number; last++ {
			_ = m.readLine("") // the counts show whether it fits
		}
		if m.readLine(l.text) != nil {
			return false
		}
	}
	return m.isMutual() && (!isWhole || m.end() == nil)
}

func (r *reader) readMETIS() (*model.Problem, error) {
	m, lines := &metisReader{edges: -1}, r.lines()
	var err error
	for err == nil && lines.Next() {
		err = m.readLine(lines.Text)
	}
	if err := cmp.Or(err, lines.Err(), m.end()); err != nil {
		return nil, &Error{Line: lines.Number, Err: err}
	}
	if m.hasEdgeWeights || m.before > 1 || m.before == 1 && m.weightAt < 0 {
		r.warn("ignored the weights of the edges, and all but the first weight of each vertex")
	}
	m.costs, err = model.NewCosts(m.weights)
	if err != nil {
		return nil, err
	}
	return r.problemOf(&m.graph)
}
