package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/problem/model"
)

// graphPeers returns the solvers of vertex covers. They print an answer only once it is proved.
func graphPeers() []*solver {
	const dimacsFile = "model.clq"
	clique := func(name string, unicostOnly bool, flags ...string) *solver {
		var vertices int
		return &solver{name: name, program: name, peer: true, unicostOnly: unicostOnly, graphsOnly: true,
			arguments: func(j *job) ([]string, error) {
				vertices = j.problem.Sets.Len()
				return append(slices.Clone(flags), dimacsFile), j.write(dimacsFile, writeComplement)
			}, parse: func(printed, _ string) (claim, error) {
				at := strings.LastIndex(printed, ":")
				if at < 0 || !strings.Contains(printed, "size=") {
					return claim{}, nil
				}
				left, err := parseCounted(printed[at:], 1)
				c := claim{proved: true}
				for vertex := range vertices {
					if !slices.Contains(left.sets, vertex) {
						c.sets = append(c.sets, vertex)
					}
				}
				return c, err
			}}
	}
	return []*solver{
		clique("cliquer", false, "-q", "-q"), clique("momc", true),
		{name: "wgyc", program: "vc_solver", peer: true, readsInput: true, unicostOnly: true, graphsOnly: true,
			arguments: func(j *job) ([]string, error) {
				return nil, j.write(inputFile, writePACEGraph)
			}, parse: func(printed, _ string) (claim, error) {
				_, answer, found := strings.Cut(printed, "s vc ")
				if !found {
					return claim{}, nil
				}
				_, counted, _ := strings.Cut(answer, " ")
				c, err := parseCounted(counted, 1)
				c.proved = true
				return c, err
			}},
	}
}

func isGraph(p *model.Problem) bool {
	return p.Holders.Entries() == 2*p.Holders.Len() && p.Holders.Longest() == 2
}

func writePACEGraph(out io.Writer, p *model.Problem) {
	fmt.Fprintln(out, "p td", p.Sets.Len(), p.Elements.Len())
	for edge := range int32(p.Elements.Len()) {
		fmt.Fprintln(out, p.Holders.At(edge)[0]+1, p.Holders.At(edge)[1]+1)
	}
}

// writeComplement writes the graph whose cliques are what the covers leave out, in the DIMACS format.
func writeComplement(out io.Writer, p *model.Problem) {
	n, edgesOf := int32(p.Sets.Len()), p.BySet()
	fmt.Fprintln(out, "p edge", n, matrix.Area(int(n), int(n-1))/2-int64(p.Elements.Len()))
	for v, weight := range p.Units {
		if weight != 1 {
			fmt.Fprintln(out, "n", v+1, weight)
		}
	}
	isNeighbour := make([]bool, n)
	for v := range n {
		clear(isNeighbour)
		for _, edge := range edgesOf.At(v) {
			isNeighbour[p.Holders.At(edge)[0]] = true
		}
		for other := range v {
			if !isNeighbour[other] {
				fmt.Fprintln(out, "e", other+1, v+1)
			}
		}
	}
}
