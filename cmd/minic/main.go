// Command minic solves set cover and hitting set problems.
package main

import (
	"os"

	"github.com/minic-solver/minic/internal/cli"
)

func main() { os.Exit(cli.Main()) }
