package main

import (
	"flag"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/minic-solver/minic/internal/base/matrix"
	"github.com/minic-solver/minic/internal/base/work"
	"github.com/minic-solver/minic/internal/covertest"
	"github.com/minic-solver/minic/internal/relax/bound"
	"github.com/minic-solver/minic/internal/relax/lp"
)

var lpMatch = flag.String("lp", `scp[4ab]1|ex5|sites3|rail516|stn45|code3_5|exact_001`,
	"the `regexp` of the suite's files whose LP values are held against CBC's")

func TestSimplexAgreesWithCBC(t *testing.T) {
	covertest.Program(t, "cbc")
	suite := covertest.DataFile(t, "suite.tsv")
	for class := range strings.FieldsSeq("weighted dense symmetric logic sites rail pace dominating") {
		entries, _ := readSuite(suite, class, regexp.MustCompile(*lpMatch)) // a class may have no match
		for _, e := range entries {
			t.Run(e.name(), func(t *testing.T) {
				j, err := prepare(t.Context(), &config{data: filepath.Dir(suite)}, e, t.TempDir())
				if err != nil {
					t.Fatal(err)
				}
				m, want := j.problem.Instance(nil, nil).Matrix, cbcValue(t, j)
				for _, tableauBytes := range []int{0, lp.TableauBytes} {
					if got := certifiedValue(m, int64(e.bestKnown), tableauBytes); got > want+1e-4 || got < want-0.05 {
						t.Errorf("with tableaux up to %d bytes: %v, want %v", tableauBytes, got, want)
					}
				}
			})
		}
	}
}

func certifiedValue(m *matrix.Matrix, cutoff int64, tableauBytes int) float64 {
	r := matrix.NewResidual(m)
	ascent := bound.NewAscent(m, nil)
	certificate := bound.NewCertificate(m)
	meter := work.NewMeter(work.Unlimited)
	ascent.Improve(r, 0, 200, meter)
	relaxation := lp.NewFactory(m, cutoff, tableauBytes).New(r, func() *bound.Ascent { return ascent }, meter)
	relaxation.Solve(math.Inf(1), meter)
	certificate.Evaluate(r, relaxation.AppendMultipliers(nil))
	return certificate.Value()
}

func cbcValue(t *testing.T, j *job) (value float64) {
	t.Helper()
	if err := j.write(lpFile, writeLP); err != nil {
		t.Fatal(err)
	}
	printed, err := exec.CommandContext(t.Context(), "cbc", j.file(lpFile), "initialSolve").Output()
	_, rest, _ := strings.Cut(string(printed), "Optimal objective ")
	if _, scanErr := fmt.Sscan(rest, &value); err != nil || scanErr != nil {
		t.Fatalf("%v in %s", err, printed)
	}
	return value
}
