package differ

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// peers are the solvers that may give the optimum, and how each is told to read a model and write a solution.
var peers = map[string]func(model, solution string) []string{
	// On problems this small, plain branching is several times quicker. Where it is not, cuts take over.
	"cbc": func(model, solution string) []string {
		return []string{
			model, "preprocess", "off", "heuristics", "off", "cuts", "off", "strong", "0", "trust", "0", "maxNodes",
			"1500", "solve", "solution", solution,
		}
	},
	"cbc with cuts": func(model, solution string) []string { return []string{model, "solve", "solution", solution} },
	"highs": func(model, solution string) []string {
		return []string{
			"--options_file", filepath.Join(filepath.Dir(model), highsOptions), "--solution_file", solution, model,
		}
	},
}

const highsOptions = "highs.options"

var noAnswerPattern = regexp.MustCompile(`\A(Model status\s+|Integer )?[Ii]nfeasible`)

var valuePattern = regexp.MustCompile(`\bx(\d+)[ \t]+(\S+)`)

// askPeer returns the cover that the peer calls optimal.
func (t *Tester) askPeer(ctx context.Context, p *problem) ([]int, error) {
	cover, err := t.ask(ctx, t.Peer, p)
	if errors.Is(err, errUnproved) && t.Peer == "cbc" {
		return t.ask(ctx, "cbc with cuts", p)
	}
	return cover, err
}

var (
	errUnproved = errors.New("the peer gives no optimal cover")
	errNoAnswer = errors.New("the peer says that there is no answer")
)

func (t *Tester) ask(ctx context.Context, way string, p *problem) ([]int, error) {
	cover, err := t.run(ctx, way, p.lp(), 0)
	cover = slices.DeleteFunc(cover, func(col int) bool { return col >= p.cols() })
	if err == nil && !p.isCover(cover) {
		err = errUnproved
	}
	return cover, err
}

// run returns the columns of a model's optimum, each as often as it is taken. Their names are x and a number from
// first.
func (t *Tester) run(ctx context.Context, way string, lp []byte, first int) ([]int, error) {
	model, solution := filepath.Join(t.Scratch, "model.lp"), filepath.Join(t.Scratch, "solution")
	arguments, known := peers[way]
	if !known {
		return nil, fmt.Errorf("expected the peer cbc or highs, found %q", t.Peer)
	}
	options := []byte("threads = 1\nmip_rel_gap = 0\n")
	if err := errors.Join(os.RemoveAll(solution), os.WriteFile(model, lp, 0o600),
		os.WriteFile(filepath.Join(t.Scratch, highsOptions), options, 0o600)); err != nil {
		return nil, err
	}
	command := exec.CommandContext(ctx, t.Peer, arguments(model, solution)...)
	command.Dir = t.Scratch
	if output, err := command.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", t.Peer, err, output)
	}
	written, err := os.ReadFile(solution)
	primal, _, _ := strings.Cut(string(written), "# Dual solution")
	var cover []int
	for _, match := range valuePattern.FindAllStringSubmatch(primal, -1) {
		col, _ := strconv.Atoi(match[1]) // what is misread fails the caller's check
		value, _ := strconv.ParseFloat(match[2], 64)
		cover = append(cover, slices.Repeat([]int{col - first}, int(max(value+0.5, 0)))...)
	}
	if err == nil && noAnswerPattern.MatchString(primal) {
		return nil, errNoAnswer
	}
	if err == nil && !strings.Contains(primal, "Optimal") {
		err = fmt.Errorf("%w:\n%s", errUnproved, primal)
	}
	return cover, err
}

func (p *problem) lp() []byte {
	text := []byte("Minimize\n cost:\n")
	for col, cost := range p.peerCosts() {
		text = fmt.Appendf(text, " + %d x%d\n", cost, col)
	}
	text = append(text, "Subject To\n"...)
	for i, row := range p.rows {
		text = fmt.Appendf(text, " e%d:", i)
		for _, col := range row {
			text = fmt.Appendf(text, " + x%d\n", col)
		}
		text = append(text, " >= 1\n"...)
	}
	text = append(text, "Binaries\n"...)
	for col := range p.cols() {
		text = fmt.Appendf(text, " x%d\n", col)
	}
	return append(text, "End\n"...)
}
