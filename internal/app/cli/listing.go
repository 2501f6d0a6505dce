package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"
	"os"
	"sync"
	"time"

	"github.com/minic-solver/minic"
	"github.com/minic-solver/minic/internal/app/answer"
	"github.com/minic-solver/minic/internal/file/atomicfile"
	"github.com/minic-solver/minic/internal/problem/reply"
)

// lister writes what minic all finds. It is the listing's minic.Output.
type lister struct {
	answer.Listing
	file    *os.File   // if the listing is written in place
	writing sync.Mutex // held for Out
	before  minic.Tally
}

// writeListing writes to a file whole or not at all, unless a checkpoint is to go on with it.
func (a *app) writeListing(
	ctx context.Context, in *input, options minic.AllOptions, flags *allFlags,
) (summary answer.Summary, err error) {
	l := &lister{Listing: answer.Listing{Form: flags.output.form, Asked: in.asked, SummaryOnly: flags.count}}
	isCount, shown := flags.count && flags.limit == 0, a.newProgress()
	defer shown.finish()
	if !isCount {
		options.Output = l
	}
	// On a terminal, the covers are their own progress.
	if !a.quiet && (flags.count || flags.output.path != "" || !isTerminal(a.stdout)) {
		options.Progress = func(count *big.Int, share float64) {
			if !isCount {
				count = new(big.Int).SetUint64(l.Count)
			}
			shown.listing(count, share)
		}
	}
	fill := func(out io.Writer) (err error) {
		l.Out = out
		summary, err = unlessLate(ctx, func(commit func() bool) (answer.Summary, error) {
			if isCount {
				tally, err := minic.Count(ctx, in.public, options)
				return l.summarise(tally, tally.Count, err == nil), err
			}
			return l.list(minic.All(ctx, in.public, options), flags.limit, commit)
		})
		shown.finish()
		switch {
		case err != nil && !errors.Is(err, ctx.Err()):
			return err
		case err != nil && summary.Count.Sign() == 0:
			return fmt.Errorf("%w before the first cover", errStopped)
		}
		summary.Notes = a.noted()
		return l.End(summary)
	}
	switch {
	case options.Checkpoint == "" || flags.count:
		err = a.write(flags.output.path, fill)
	case flags.output.form == answer.XLSX:
		err = usagef("a workbook cannot be continued from a checkpoint; write CSV")
	case flags.output.path == "":
		err = a.write("", fill)
	default:
		err = l.writeInPlace(flags.output.path, fill)
	}
	return summary, err
}

func (l *lister) writeInPlace(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		l.file = file
	}
	return errors.Join(atomicfile.Buffered(file, fill), file.Close())
}

// Mark returns the size of the file.
func (l *lister) Mark() (int64, error) {
	l.writing.Lock()
	defer l.writing.Unlock()
	if err := atomicfile.Flush(l.Out); err != nil || l.file == nil {
		return 0, err
	}
	size, err := l.file.Seek(0, io.SeekEnd)
	return size, errors.Join(err, l.file.Sync())
}

// Rewind cuts off what was written after the checkpoint, since those covers will be found again.
func (l *lister) Rewind(mark int64, before minic.Tally) error {
	l.before, l.Count = before, before.Count.Uint64()
	if l.file == nil {
		return nil
	}
	size, err := l.file.Seek(0, io.SeekEnd)
	if err == nil && (size < mark || mark == 0 && l.Count > 0 && !l.SummaryOnly) {
		err = fmt.Errorf("%s lacks the %d covers that the checkpoint has listed; give the output that it had, "+
			"or remove the checkpoint", l.file.Name(), l.Count)
	}
	if err != nil {
		return err
	}
	return os.Truncate(l.file.Name(), mark)
}

// figures are those of a cover, or of the best of some.
type figures interface {
	Exact() string
	ExactCovered() string
}

func (l *lister) summarise(best figures, count *big.Int, isComplete bool) answer.Summary {
	summary := answer.Summary{Status: answer.Stopped, Count: count}
	if isComplete {
		summary.Status = answer.Complete
	}
	if l.Asked.Goal.IsBudgeted() {
		summary.Covered = json.Number(best.ExactCovered())
	} else {
		summary.Cost = reply.NumberOrNull(best.Exact())
	}
	return summary
}

// loss returns what is to be least.
func (l *lister) loss(cost, covered float64) float64 {
	if l.Asked.Goal.IsBudgeted() {
		return -covered
	}
	return cost
}

func (l *lister) list(
	covers iter.Seq2[minic.Cover, error], limit uint64, commit func() bool,
) (summary answer.Summary, err error) {
	defer flushNowAndThen(l.Out, &l.writing)()
	var best minic.Cover
	var count uint64
	for cover, failure := range covers {
		if count == 0 && !commit() {
			break
		}
		err = failure
		if err != nil {
			break
		}
		count++
		if count == 1 || l.loss(cover.Cost, cover.Covered) < l.loss(best.Cost, best.Covered) {
			best = cover
		}
		l.writing.Lock()
		err = l.Add(cover)
		l.writing.Unlock()
		if err != nil || count == limit {
			break
		}
	}
	all, isComplete := new(big.Int).SetUint64(l.Count), err == nil && (limit == 0 || count < limit)
	isEarlierBetter := count == 0 || l.loss(l.before.Cost, l.before.Covered) < l.loss(best.Cost, best.Covered)
	if l.Count > count && isEarlierBetter {
		return l.summarise(l.before, all, isComplete), err
	}
	return l.summarise(best, all, isComplete), err
}

// flushNowAndThen shows what is in a buffer without waiting for it to fill, until the returned function is called.
func flushNowAndThen(out io.Writer, writing *sync.Mutex) (stop func()) {
	ticker, done := time.NewTicker(100*time.Millisecond), make(chan struct{})
	go func() {
		for {
			select {
			case <-ticker.C:
				writing.Lock()
				_ = atomicfile.Flush(out) // the last flush reports a failure
				writing.Unlock()
			case <-done:
				return
			}
		}
	}()
	return func() {
		ticker.Stop()
		done <- struct{}{}
	}
}
