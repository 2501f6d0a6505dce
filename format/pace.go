package format

import (
	"strings"

	"github.com/minic-solver/minic/internal/matrix"
	"github.com/minic-solver/minic/internal/model"
)

// readPACE reads the hitting set and dominating set formats of the PACE Challenge 2025.
func (r *reader) readPACE() (*model.Problem, error) {
	kind, width, edgeLimit := "hs", 0, model.MaxElements
	if r.Format == GR {
		kind, width, edgeLimit = "ds", 2, model.MaxEntries/2
	}
	all, err := r.tokenize(true, func(t *tokens) int { return tokenLimit(t, 2, edgeLimit) })
	if err != nil {
		return nil, err
	}
	c := &cursor{tokens: all}
	for _, word := range []string{"p", kind} {
		if c.at < len(c.list) && strings.EqualFold(c.word(c.at), word) {
			c.at++
		} else {
			c.expect(`the header "p %s VERTICES EDGES"`, kind)
		}
	}
	vertices, edgeCount := c.size("vertices", model.MaxSets), c.size("edges", edgeLimit)
	edges := c.newLists(edgeCount)
	for edges.Len() < edgeCount && c.fault == nil {
		c.lineItems(&edges, edgeCount, width, vertices, listing{"edge", "a vertex", "vertices", ""})
	}
	if c.end(edgeCount, "edges") {
		if r.Format == GR {
			edges = closedNeighbourhoods(&edges, vertices)
		}
		if problem := c.finish(vertices, edges, nil); c.fault == nil {
			return problem, nil
		}
	}
	return nil, &Error{Line: c.line(c.at), Err: c.fault}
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
