package covertest

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
)

// verdict is all that the checker may say: it also exits with 0 on a proof that assumes a step, and only warns.
var verdict = regexp.MustCompile(`^Running VeriPB version \S+\ns VERIFIED BOUNDS (\S+) <= obj <= (\S+)\n$`)

// Verified returns the bounds that VeriPB accepts for the files of a model and a proof. INF stands for no cover.
func Verified(ctx context.Context, model, proof string) (lower, upper string, err error) {
	said, err := exec.CommandContext(ctx, "veripb", model, proof).CombinedOutput()
	bounds := verdict.FindSubmatch(said)
	if err != nil || bounds == nil {
		return "", "", fmt.Errorf("the proof is refused: %s", said)
	}
	return string(bounds[1]), string(bounds[2]), nil
}
