package format

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/model"
)

// readPACE reads the hitting set and dominating set formats of the PACE Challenge 2025.
func (r *reader) readPACE() (*model.Problem, error) {
	layout := paceLayout{"hs", 0, model.MaxElements}
	if r.Format == GR {
		layout = paceLayout{"ds", 2, model.MaxEntries / 2}
	}
	all, err := r.tokenize(true, func(t *tokens) int { return tokenLimit(t, 2, layout.mostEdges) })
	if err != nil {
		return nil, err
	}
	c := &cursor{tokens: all}
	c.parseEdges(layout)
	if c.fault != nil {
		return nil, &Error{Line: c.line(c.at), Err: c.fault}
	}
	vertices, edges := (&cursor{tokens: all, use: inPlace}).parseEdges(layout)
	if r.Format == HGR {
		return numberedProblem(vertices, edges, nil)
	}
	problem, err := numberedProblem(vertices, closedNeighbourhoods(&edges, vertices), nil)
	problem.Members = problem.Holders // domination is mutual
	return problem, err
}

type paceLayout struct {
	kind             string
	width, mostEdges int
}

func (c *cursor) parseEdges(layout paceLayout) (vertices int, edges matrix.Lists) {
	for _, word := range []string{"p", layout.kind} {
		if c.at < len(c.list) && strings.EqualFold(c.word(c.at), word) {
			c.at++
		} else {
			c.expect(`the header "p %s VERTICES EDGES"`, layout.kind)
		}
	}
	vertices = c.size("vertices", model.MaxSets)
	count := c.size("edges", layout.mostEdges)
	edges = c.newLists(count)
	for edges.Len() < count && c.fault == nil {
		c.lineItems(&edges, count, layout.width, vertices, listing{"edge", "a vertex", "vertices", ""})
	}
	c.end(count, "edges")
	return vertices, edges
}

// closedNeighbourhoods lists for each vertex those that dominate it: itself and its neighbours.
func closedNeighbourhoods(edges *matrix.Lists, vertices int) matrix.Lists {
	incident := edges.Transpose(vertices)
	neighbourhoods := matrix.MakeLists(vertices, vertices+edges.Entries())
	for vertex := range int32(vertices) {
		neighbourhoods.Push(vertex)
		for _, edge := range incident.At(vertex) {
			for _, end := range edges.At(edge) {
				if end != vertex {
					neighbourhoods.Push(end)
				}
			}
		}
		neighbourhoods.Close()
	}
	return neighbourhoods
}

func writeHGR(out io.Writer, p *model.Problem) error {
	fmt.Fprintln(out, "p hs", p.Sets.Len(), p.Elements.Len())
	writeHolders(out, p)
	return nil
}

// writeGR needs the sets and the elements to be the same vertices: by their names if those agree, or else by their
// places.
func writeGR(out io.Writer, p *model.Problem) error {
	vertices := p.Sets.Len()
	if vertices != p.Elements.Len() {
		return fmt.Errorf("it has %d sets and %d elements, and a graph has one of each for a vertex", vertices,
			p.Elements.Len())
	}
	if !anyName(&p.Sets, func(name string) bool { _, found := p.Elements.Find(name); return !found }) {
		names := make([]string, vertices)
		for set := range names {
			names[set] = p.Sets.At(set)
		}
		p = p.Requiring(names)
	}
	members := p.BySet()
	for vertex := range int32(vertices) {
		if !slices.Contains(members.At(vertex), vertex) || !slices.Equal(members.At(vertex), p.Holders.At(vertex)) {
			return fmt.Errorf("set %q is not a vertex with its neighbours", p.Sets.At(int(vertex)))
		}
	}
	fmt.Fprintln(out, "p ds", vertices, (members.Entries()-vertices)/2)
	for vertex := range int32(vertices) {
		for _, neighbour := range members.At(vertex) {
			if neighbour > vertex {
				fmt.Fprintln(out, vertex+1, neighbour+1)
			}
		}
	}
	return nil
}
