package format_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/format"
)

func ExampleReadFile() {
	file, err := format.ReadFile(context.Background(), "../examples/stations.sets", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := minic.Solve(context.Background(), file.Problem, minic.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %v for %q\n", file.Format, result.Cost, result.Names())
	// Output: sets: 13.5 for ["harbour" "north road" "south bridge"]
}
