package covertest

import (
	"flag"
	"os"
	"testing"
)

// MainWithRapidSeed runs a package's tests with the same draws of package rapid each time. The flag -rapid.seed=0 asks
// for new ones.
func MainWithRapidSeed(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}
