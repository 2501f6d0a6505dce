package cli

import (
	"fmt"
	"io"
	"math/big"
	"os"
	"strconv"
	"time"

	"golang.org/x/term"

	"github.com/minic-solver/minic"
)

// progress shows a long run on standard error: as one live line on a terminal, and as plain lines in a log.
type progress struct {
	*app
	terminal, isBudgeted  bool
	shown                 minic.Progress
	shownAt               time.Duration
	saveFailing           bool
	cluster               string // the end of the line
	workers, shownWorkers int
	liveWidth             int // of the live line on the screen
}

// Nothing is shown of a run that ends within quietStart. A log then gets at most a line a
// second, and one every logHeartbeat while nothing improves.
const (
	quietStart   = time.Second
	liveInterval = 100 * time.Millisecond
	logInterval  = time.Second
	logHeartbeat = 10 * time.Second
)

func isTerminal(out io.Writer) bool {
	file, isFile := out.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

func (a *app) newProgress() *progress {
	terminal := isTerminal(a.stderr) && os.Getenv("TERM") != "dumb"
	return &progress{
		app: a, terminal: terminal && !a.verbose, shown: minic.Progress{Cost: -1}, workers: -1, shownWorkers: -1,
	}
}

func (p *progress) observeCluster(workers, subproblems int) {
	p.workers, p.cluster = workers, fmt.Sprintf("  workers %d  open %d", workers, subproblems)
}

func (p *progress) update(now minic.Progress) {
	if failing := now.CheckpointErr != nil; failing != p.saveFailing {
		p.saveFailing = failing
		if failing {
			p.finish()
			p.warn("%v; the search goes on", now.CheckpointErr)
		}
	}
	elapsed := time.Since(p.began)
	improved := now.Cost != p.shown.Cost || now.LowerBound != p.shown.LowerBound || now.Covered != p.shown.Covered ||
		now.UpperBound != p.shown.UpperBound || p.workers != p.shownWorkers
	wait := logHeartbeat
	switch {
	case p.verbose && improved:
		wait = 0
	case elapsed < quietStart:
		return
	case p.terminal:
		wait = liveInterval
	case improved:
		wait = logInterval
	}
	if elapsed-p.shownAt < wait {
		return
	}
	p.shown, p.shownAt, p.shownWorkers = now, elapsed, p.workers
	value, bound := p.standing(now)
	best, gap := plainNumber(value), gapText(min(value, bound), max(value, bound))
	if now.LacksAnswer {
		best, gap = "none yet", "-"
	}
	p.show(fmt.Sprintf("%7.2fs  %s %s  bound %s  gap %s  nodes %d%s", elapsed.Seconds(),
		map[bool]string{false: "cover", true: "covered"}[p.isBudgeted], best, plainNumber(bound), gap, now.Nodes,
		p.cluster))
}

// standing returns what is being improved, and its bound.
func (p *progress) standing(now minic.Progress) (value, bound float64) {
	if p.isBudgeted {
		return now.Covered, now.UpperBound
	}
	return now.Cost, now.LowerBound
}

// reading shows how much of a large input has been read.
func (p *progress) reading(read, total int64) {
	elapsed, wait := time.Since(p.began), logInterval
	if p.terminal {
		wait = liveInterval
	}
	if elapsed < quietStart || elapsed-p.shownAt < wait || read < 1e6 {
		return
	}
	line := fmt.Sprintf("%7.2fs  read %d MB", elapsed.Seconds(), read/1e6)
	p.shownAt = elapsed
	if total > 0 {
		line += fmt.Sprintf(" of %d", total/1e6)
	}
	p.show(line)
}

// listing shows how many covers there are so far and, if there is an estimate, how much of the search that is.
func (p *progress) listing(count *big.Int, share float64) {
	const mostShare = 0.99
	elapsed, wait := time.Since(p.began), logHeartbeat
	if p.terminal {
		wait = liveInterval
	}
	if elapsed < quietStart || elapsed-p.shownAt < wait && p.shownAt >= quietStart {
		return
	}
	line := fmt.Sprintf("%7.2fs  covers %v", elapsed.Seconds(), count)
	p.shownAt = elapsed
	if share > 0 {
		line += fmt.Sprintf("  about %.2g%% done", 100*min(share, mostShare))
	}
	p.show(line)
}

func (p *progress) show(line string) {
	if p.terminal {
		p.draw(line)
	} else {
		fmt.Fprintln(p.stderr, line)
	}
}

// draw overwrites the live line. It sends no escape sequence, so it suits every terminal, and NO_COLOR.
func (p *progress) draw(line string) {
	line = fmt.Sprintf("%-*s", p.liveWidth, line)
	if columns, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && columns > 0 {
		line = line[:min(len(line), columns-1)] // a line that wraps cannot be overwritten
	}
	fmt.Fprint(p.stderr, "\r"+line)
	p.liveWidth = len(line)
}

// finish takes the live line off the screen.
func (p *progress) finish() {
	if p.liveWidth > 0 {
		p.draw("")
		fmt.Fprint(p.stderr, "\r")
		p.liveWidth = 0
	}
}

func plainNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func gapText(lower, upper float64) string {
	if upper > 10*lower || lower == 0 {
		return "-"
	}
	return fmt.Sprintf("%.2f%%", 100*(upper-lower)/lower)
}
