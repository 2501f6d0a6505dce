package minic_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
	"time"

	"github.com/minic-solver/minic"
)

func Example() {
	var builder minic.Builder
	builder.AddSet("a", 16, "x")
	builder.AddSet("b", 24, "y")
	builder.AddSet("ab", 32, "x", "y")
	problem, err := builder.Build()
	if err != nil {
		log.Fatal(err)
	}

	result, err := minic.Solve(context.Background(), problem, minic.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost, result.Names())
	// Output: optimal 32 [ab]
}

func ExampleFromIndices() {
	problem, err := minic.FromIndices(4, [][]int{{0, 1}, {1, 2}, {2, 3}}, []float64{0.1, 5, 0.2})
	if err != nil {
		log.Fatal(err)
	}
	result, err := minic.Solve(context.Background(), problem, minic.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Sets, result.Cost)
	// Output: [0 2] 0.3
}

func ExampleSolve_options() {
	var builder minic.Builder
	builder.AddSet("smoke", 1, "login")
	builder.AddSet("search", 2, "search")
	builder.AddSet("full", 2.5, "login", "search")
	problem, err := builder.Build()
	if err != nil {
		log.Fatal(err)
	}
	flaky, err := problem.Lookup("full")
	if err != nil {
		log.Fatal(err)
	}

	// At the deadline, Solve returns its best cover and a lower bound.
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := minic.Solve(ctx, problem, minic.Options{Exclude: flaky})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Names(), result.Cost, result.LowerBound)
	// Output: [smoke search] 3 3
}

func ExampleUncoverableError() {
	var builder minic.Builder
	builder.AddElements("a", "b", "c")
	builder.AddSet("S", 1, "a")
	builder.AddSet("T", 1, "a", "b")
	problem, err := builder.Build()
	if err != nil {
		log.Fatal(err)
	}

	_, err = minic.Solve(context.Background(), problem, minic.Options{})
	if uncoverable, ok := errors.AsType[*minic.UncoverableError](err); ok {
		fmt.Println("nothing covers", uncoverable.Elements)
	}
	result, _ := minic.Solve(context.Background(), problem, minic.Options{SkipUncoverable: true})
	fmt.Println(result.Names())
	// Output:
	// nothing covers [c]
	// [T]
}

func ExampleAll() {
	var builder minic.Builder
	builder.AddSet("s1", 1, "a", "b")
	builder.AddSet("s2", 1, "b", "c")
	builder.AddSet("s3", 1, "c")
	problem, err := builder.Build()
	if err != nil {
		log.Fatal(err)
	}
	for cover, err := range minic.All(context.Background(), problem, minic.AllOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(cover.Names())
	}
	// Unordered output:
	// [s1 s2]
	// [s1 s3]
}

func ExampleQuestion() {
	problem, _ := minic.FromIndices(4, [][]int{{0, 1}, {1, 2}, {3}}, nil)
	problem, _ = problem.WithWeights([]float64{10, 20, 5, 40})
	result, _ := minic.Solve(context.Background(), problem, minic.Options{Question: minic.Question{MaxSets: new(2)}})
	fmt.Println(result.Status, result.Sets, result.Covered, "of", result.TotalWeight)
	// Output: optimal [0 2] 70 of 75
}

func ExampleCurve() {
	problem, _ := minic.FromIndices(4, [][]int{{0, 1}, {1, 2}, {3}}, []float64{2, 3, 4})
	for point, err := range minic.Curve(context.Background(), problem, minic.CurveOptions{}) {
		fmt.Println(point.Cost, point.Covered, err)
	}
	// Output:
	// 2 2 <nil>
	// 5 3 <nil>
	// 9 4 <nil>
}

// The elements are the pairs of neighbours on a ring, and only those that some choice misses are ever stated.
func ExampleSolver() {
	var builder minic.Builder
	ring := []string{"a", "b", "c", "d", "e"}
	for _, name := range ring {
		builder.SetCost(name, 1)
	}
	problem, err := builder.Build()
	if err != nil {
		log.Fatal(err)
	}
	missedPairs := func(chosen []string) (pairs [][]string, _ error) {
		for i, name := range ring {
			if next := ring[(i+1)%len(ring)]; !slices.Contains(chosen, name) && !slices.Contains(chosen, next) {
				pairs = append(pairs, []string{name, next})
			}
		}
		return pairs, nil
	}
	result, err := minic.NewSolver(problem).Solve(context.Background(), minic.Options{MoreElements: missedPairs})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost)
	// Output: optimal 3
}

func ExampleWriteOPB() {
	var builder minic.Builder
	builder.AddSet("a", 1.5, "x")
	builder.AddSet("b", 2, "x", "y")
	problem, err := builder.Build()
	if err == nil {
		err = minic.WriteOPB(os.Stdout, problem, minic.Options{})
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// * #variable= 2 #constraint= 2
	// * x1: set "a"
	// * x2: set "b"
	// min: +15 x1 +20 x2 ;
	// * element "x"
	// +1 x1 +1 x2 >= 1 ;
	// * element "y"
	// +1 x2 >= 1 ;
}
