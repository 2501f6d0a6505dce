package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/layout"
	"github.com/minic-solver/minic/internal/file/table"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/decimal"
	"github.com/minic-solver/minic/internal/problem/model"
)

// edgeReader reads the formats with an edge a line: a plain list, DIMACS, PACE and Matrix Market.
type edgeReader struct {
	*reader
	graph
	size      int // the edges that a header announces, or -1 with no header
	market    bool
	lines     int // of edges
	weights   map[int32]decimal.Decimal
	firstEdge []string
	extra     bool     // some edge has more than its ends
	areLists  bool     // each line is a vertex and its neighbours
	loners    int      // lines with no edge
	sizes     []string // the first line, if that is to be passed over
}

func isMatrixMarket(line string) bool {
	return strings.HasPrefix(strings.ToLower(strings.TrimSpace(line)), "%%matrixmarket")
}

// graphHeader returns the kind in a header such as "p edge 5 7", if the first line that is no comment is one.
func graphHeader(content []line) string {
	if uncommented := without(content, 'c'); len(uncommented) > 0 && !isSetLine(uncommented[0].text) {
		words := firstWords(uncommented[0])
		if len(words) >= 4 && words[0] == "p" && table.IsNumber(words[2]) && !table.IsNumber(words[1]) {
			return words[1]
		}
	}
	return ""
}

// isEdgeList reports whether each line starts with two names between spaces, rather than with cells or a set's name.
func isEdgeList(head []line) bool {
	content := without(without(head, '#'), '%')
	if len(head) > 0 && isMatrixMarket(head[0].text) || graphHeader(content) != "" {
		return true
	}
	areLists := areAdjacencyLists(content)
	return len(content) > 0 && !slices.ContainsFunc(content[:min(len(content), 200)], func(l line) bool {
		words, cells := firstWords(l), strings.Split(strings.TrimSpace(l.text), "\t")
		isList := len(words) > 3 && words[2][0] != '{' && words[2][0] != '#' && !areLists
		return isList || len(cells) > 1 && strings.Contains(cells[0]+cells[1], " ") ||
			strings.ContainsAny(strings.Join(words[:min(len(words), 2)], ""), `,;"{[`) ||
			strings.HasSuffix(words[0], ":") || len(words) > 1 && words[1] == ":"
	})
}

// areAdjacencyLists reports whether the lines differ in length, each starts with a new vertex, and some have several
// others, as NetworkX writes them.
func areAdjacencyLists(content []line) bool {
	isFirst, widths, widest := map[string]bool{}, map[int]bool{}, 0
	for _, l := range content {
		words := strings.Fields(l.text)
		if isFirst[words[0]] || strings.ContainsAny(l.text, "{#") {
			return false
		}
		isFirst[words[0]], widths[len(words)], widest = true, true, max(widest, len(words))
	}
	isNoVertex := func(word string) bool { return !isFirst[word] }
	isWhole := !slices.ContainsFunc(content,
		func(l line) bool { return slices.ContainsFunc(strings.Fields(l.text), isNoVertex) })
	const many = 1000 // lines, in a head that may be only a part
	return widest > 2 && len(widths) > 1 && (isWhole || len(content) > many && len(widths) > 2)
}

func (r *reader) readEdges() (*model.Problem, error) {
	head, err := r.head()
	if err != nil {
		return nil, err
	} else if len(head) == 0 {
		return nil, errEmpty
	}
	e := &edgeReader{reader: r, size: -1, market: isMatrixMarket(head[0].text)}
	if words := firstWords(head[0]); e.market && !slices.Contains(words, "coordinate") {
		return nil, errorAt(head[0].number, `expected a Matrix Market file of the kind "coordinate", found %s`,
			text.Excerpt(head[0].text))
	}
	e.areLists = areAdjacencyLists(without(without(head, '#'), '%'))
	hasHeader := graphHeader(without(head, '#')) != ""
	err = r.eachLine(func(_ int, line string) error {
		words := strings.Fields(line)
		switch {
		case line[0] == '#' || line[0] == '%' || hasHeader && line[0]|0x20 == 'c':
			return nil
		case e.size < 0 && (hasHeader || e.market):
			return e.readSizes(words)
		case e.size >= 0:
			return e.readNumbered(words)
		}
		return e.readNamed(words)
	})
	if err = cmp.Or(err, e.end()); err != nil {
		return nil, err
	}
	r.Format = Edges
	return r.problemOf(&e.graph)
}

func (e *edgeReader) readSizes(words []string) error {
	if !e.market {
		if kind := strings.ToLower(words[1]); kind == "hs" || kind == "cnf" || kind == "wcnf" {
			return fmt.Errorf("expected a graph, found the header of a file of the kind %q", kind)
		}
		words = []string{words[2], words[2], words[3]}
	}
	if len(words) != 3 || words[0] != words[1] {
		return fmt.Errorf("expected the sizes of a square matrix, such as 5 5 7, found %s",
			text.Excerpt(strings.Join(words, " ")))
	}
	vertices, errVertices := strconv.Atoi(words[0])
	edges, errEdges := strconv.Atoi(words[2])
	if errVertices != nil || errEdges != nil || vertices < 0 || edges < 0 {
		return fmt.Errorf("expected the numbers of vertices and of edges, found %s",
			text.Excerpt(strings.Join(words[1:], " ")))
	}
	e.vertices, e.size = model.Numbered(vertices, 1), edges
	return model.CheckLimits(vertices, 0, edges)
}

func (e *edgeReader) readNumbered(words []string) error {
	kind := "e"
	if words[0][0]-'0' > 9 {
		kind, words = strings.ToLower(words[0]), words[1:]
	}
	if len(words) < 2 || !slices.Contains([]string{"e", "a", "n", "v"}, kind) {
		return fmt.Errorf(`expected an edge such as "e 1 2" or "1 2", or a weight such as "n 1 5", found %s`,
			text.Excerpt(e.text.Text))
	}
	isWeight := kind == "n" || kind == "v"
	var ends [2]int32
	for i, word := range words[:2] {
		vertex, found := e.vertices.Find(word)
		ends[i] = int32(vertex)
		if !found && (i == 0 || !isWeight) {
			return fmt.Errorf("expected a vertex from 1 to %d, found %s", e.vertices.Len(), text.Excerpt(word))
		}
	}
	if isWeight {
		if e.weights == nil {
			e.weights = map[int32]decimal.Decimal{}
		}
		var err error
		e.weights[ends[0]], err = parseCost(words[0], words[1])
		return err
	}
	// A matrix has no edge where it stores a 0, and none on its diagonal.
	if value, err := strconv.ParseFloat(words[len(words)-1], 64); !e.market ||
		ends[0] != ends[1] && (len(words) != 3 || err != nil || value != 0) {
		e.ends = append(e.ends, ends[:]...)
	}
	e.lines++
	return model.CheckLimits(0, 0, len(e.ends))
}

func (e *edgeReader) readNamed(words []string) error {
	e.lines++
	if e.lines == 1 {
		e.firstEdge = words
		if e.Header == WithHeader ||
			e.Header == "" && len(words) > 1 && len(words[0]) > 1 && layout.SuggestsEnds(words[0], words[1]) {
			e.firstEdge, e.sizes = nil, words
			return nil
		}
	}
	first := e.vertices.Intern(words[0])
	switch {
	case e.areLists:
		for _, word := range words[1:] {
			e.ends = append(e.ends, first, e.vertices.Intern(word))
		}
	case len(words) == 1 || words[1][0] == '#':
		e.loners++
	default:
		e.ends = append(e.ends, first, e.vertices.Intern(words[1]))
		e.extra = e.extra || len(words) > 2 && words[2] != "{}" && words[2][0] != '#'
	}
	return cmp.Or(model.CheckName(words[0]), model.CheckName(words[min(len(words)-1, 1)]),
		model.CheckLimits(e.vertices.Len(), 0, len(e.ends)))
}

func (e *edgeReader) end() (err error) {
	// Some DIMACS files count each edge in both directions, or list it so.
	if e.size >= 0 && e.lines != e.size && (e.market || 2*e.lines != e.size && e.lines != 2*e.size) {
		return errorAt(e.text.Number, "expected %d edges, as the header says, found %d", e.size, e.lines)
	}
	if e.size < 0 && e.vertices.Len() == 0 {
		return errEmpty
	}
	if e.Header == "" && len(e.firstEdge) > 1 && e.firstEdge[len(e.firstEdge)-1] == strconv.Itoa(e.lines-1) {
		if vertices, err := strconv.Atoi(e.firstEdge[0]); err == nil && vertices >= e.vertices.Len()-2 {
			return doubt.New("the first line could be an edge, or the numbers of vertices and edges",
				doubt.To("it is an edge", "--header", "no"),
				doubt.To("it is those numbers", "--header", "yes"))
		}
	}
	if err := e.checkNamed(); err != nil {
		return err
	}
	e.addLoners()
	if e.extra {
		e.warn("ignored what follows the two ends of an edge")
	}
	if e.weights != nil {
		costs := slices.Repeat([]decimal.Decimal{decimal.Whole(1)}, e.vertices.Len())
		for vertex, weight := range e.weights {
			costs[vertex] = weight
		}
		e.costs, err = model.NewCosts(costs)
	}
	return err
}

// checkNamed refuses a plain list whose lines and names are not alike.
func (e *edgeReader) checkNamed() error {
	if e.size >= 0 || e.areLists {
		return nil
	}
	stray, how := strayAmong(&e.vertices)
	isRagged := e.loners > 0 || e.extra
	switch {
	case len(e.ends) == 0:
		return errors.New("expected edges, found no line with two vertices. " + knownLayouts)
	case isRagged && stray != "" && how != addressLook, e.loners > 0 && e.extra:
		return errors.New("the lines are not all edges, nor alike. Its layout is not known; save the graph as a list " +
			"of edges")
	}
	return nil
}

// addLoners adds the vertices that a header counts, and that no edge has.
func (e *edgeReader) addLoners() {
	if len(e.sizes) < 2 || e.sizes[len(e.sizes)-1] != strconv.Itoa(e.lines-1) {
		return
	}
	count, _ := strconv.Atoi(e.sizes[0]) // a heading counts none
	first := 1
	if _, hasZero := e.vertices.Find("0"); hasZero {
		first = 0
	}
	for vertex := first; e.vertices.Len() < min(count, model.MaxSets); vertex++ {
		e.vertices.Intern(strconv.Itoa(vertex))
	}
}
