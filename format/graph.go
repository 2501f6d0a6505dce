package format

import (
	"fmt"
	"slices"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/file/doubt"
	"github.com/minic-solver/minic/internal/file/text"
	"github.com/minic-solver/minic/internal/problem/model"
)

// Graph says that the input is a graph, and what is asked of it.
type Graph string

// The questions about a graph. In both, the vertices are the sets.
const (
	Dominating  Graph = "dominating"   // every vertex is chosen, or has a chosen neighbour
	VertexCover Graph = "vertex-cover" // every edge has a chosen end
)

func graphDoubt(found string) error {
	return doubt.New("found "+found,
		doubt.To("every vertex is to be chosen, or have a chosen neighbour", "--graph", string(Dominating)),
		doubt.To("every edge is to have a chosen end", "--graph", string(VertexCover)))
}

// graph is vertices with costs, and edges.
type graph struct {
	vertices model.Names
	costs    model.Costs
	ends     []int32 // two for each edge
}

// graphOf reads each pair of a set and an element as an edge between those names.
func graphOf(p *model.Problem) (*graph, error) {
	g := new(graph)
	for set := range p.Sets.Len() {
		g.vertices.Intern(p.Sets.At(set))
	}
	for element := range p.Elements.Len() {
		vertex := g.vertices.Intern(p.Elements.At(element))
		for _, set := range p.Holders.At(int32(element)) {
			g.ends = append(g.ends, set, vertex)
		}
	}
	g.costs = p.Costs
	if p.Units != nil && g.vertices.Len() > p.Sets.Len() {
		return nil, fmt.Errorf("expected a cost for every vertex, found none for %q", g.vertices.At(p.Sets.Len()))
	}
	return g, nil
}

func (r *reader) problemOf(g *graph) (*model.Problem, error) {
	count := g.vertices.Len()
	if err := model.CheckLimits(count, 0, count+len(g.ends)); err != nil {
		return nil, err
	}
	r.account.sets, r.account.elements = "vertices", "vertices"
	from, to := slices.Clone(g.ends), slices.Clone(g.ends)
	for i := 0; i < len(to); i += 2 {
		to[i], to[i+1] = to[i+1], to[i]
	}
	p := &model.Problem{Sets: g.vertices, Elements: g.vertices, Costs: g.costs}
	if r.Graph == Dominating {
		all := matrix.Identity(count)
		p.Holders = matrix.Group(append(from, all...), append(to, all...), count)
		p.Members = p.Holders // domination is mutual
		return p, nil
	}
	neighbours := matrix.Group(from, to, count)
	r.account.elements, p.Elements = "edges", model.Names{}
	for vertex := range int32(count) {
		for _, other := range neighbours.At(vertex) {
			if other >= vertex {
				p.Holders.Add(vertex, other)
			}
		}
	}
	p.Elements = model.Derived(p.Holders.Len(), func(edge int) string {
		ends := p.Holders.At(int32(edge))
		return text.QuoteWord(g.vertices.At(int(ends[0]))) + " " + text.QuoteWord(g.vertices.At(int(ends[len(ends)-1])))
	})
	return p, model.CheckLimits(0, p.Holders.Len(), 0)
}
