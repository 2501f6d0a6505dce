package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/minic-solver/minic/internal/covertest"
)

const (
	opbFile, proofFile, certificateFile = "model.opb", "proof.pbp", "proof.vipr"
	// solvedAndChecked is the time within which a proof counts.
	solvedAndChecked = 5 * time.Minute
)

// exactSCIP writes a certificate too.
func exactSCIP() *solver {
	s := mipPeer("scip-exact", `\Asolution status: optimal`, func(j *job) ([]string, error) {
		const commands = "set exact enable TRUE set certificate filename %s set limits time %s read %s optimize " +
			"write solution %s quit"
		return []string{"-c", fmt.Sprintf(commands, certificateFile, j.seconds(), lpFile, answerFile)}, nil
	})
	s.program = "scip"
	return s
}

// proofTally is the proofs that have been accepted.
type proofTally struct{ ratios, megabytes, checking []float64 }

// measureProofs times each quick file with a proof, and VeriPB on that. A second solver is run beside them.
func measureProofs(ctx context.Context, c *config, entries []entry, scratch string) error {
	solvers, err := chooseSolvers(ctx, c, nil, scratch)
	if err != nil {
		return err
	}
	report, quick, tally := &table{out: os.Stdout}, 0, new(proofTally)
	report.header("file", "plain s", "with a proof", "MB", "checked in", "peer s", "peer MB")
	for _, e := range entries {
		j, before, err := prepareQuick(ctx, c, e, solvers[0], scratch)
		if err != nil {
			return err
		}
		if !before.proved {
			continue
		}
		quick, j.limit = quick+1, c.limit
		cells, err := tally.try(ctx, *j, solvers[0], before)
		for _, peer := range solvers[1:] {
			theirs, failure := j.run(ctx, peer)
			cells, err = append(cells, theirs.describe(c.limit), significant(j.megabytes(certificateFile))), cmp.Or(err,
				failure)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", e.file, err)
		}
		report.row(slices.Concat([]string{e.name(), before.describe(quickProof)}, cells))
	}
	fmt.Printf("\n%d of %d are proved and checked. Geometric means: %s times the plain time, %s MB, checked in %s s.\n",
		len(tally.ratios), quick, significant(geometricMean(tally.ratios)), significant(geometricMean(tally.megabytes)),
		significant(geometricMean(tally.checking)))
	return nil
}

func (t *proofTally) try(ctx context.Context, j job, s *solver, before outcome) (cells []string, err error) {
	if _, _, err := measure(ctx, &j, s,
		append([]string{"convert", "--quiet", "-o", opbFile, j.path}, j.flags...)); err != nil {
		return nil, err
	}
	j.flags = append(slices.Clone(j.flags), "--proof", proofFile)
	after, err := j.run(ctx, s)
	cells = []string{after.describe(j.limit), significant(j.megabytes(proofFile)), "-"}
	if err != nil || !after.proved {
		return cells, err
	}
	limited, cancel := context.WithTimeout(ctx, solvedAndChecked-after.Wall)
	defer cancel()
	began := time.Now()
	lower, upper, err := covertest.Verified(limited, j.file(opbFile), j.file(proofFile))
	switch {
	case limited.Err() != nil:
		return cells, ctx.Err()
	case err == nil && lower != upper:
		return nil, fmt.Errorf("the proof is only of %s to %s", lower, upper)
	}
	t.ratios = append(t.ratios, after.Wall.Seconds()/before.Wall.Seconds())
	t.megabytes, t.checking = append(t.megabytes, j.megabytes(proofFile)), append(t.checking,
		time.Since(began).Seconds())
	cells[2] = significant(time.Since(began).Seconds())
	return cells, err
}

func (j *job) megabytes(name string) float64 {
	info, err := os.Stat(j.file(name))
	if err != nil {
		return 0
	}
	return float64(info.Size()) / 1e6
}
