package run

import (
	"slices"
	"sync"
	"time"

	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/catalog"
)

// Account is what one engine, or one step of every run, took and gave.
type Account struct {
	Name      string
	Time      time.Duration // added up over the engines of its kind that ran at once
	Nodes     int64
	Covers    int64 // that were better than all before
	BoundGain int64
	Counts    engine.Counts
}

// Ledger adds up the accounts of a run. The zero value is ready, and nil records nothing.
type Ledger struct {
	mutex    sync.Mutex
	accounts []Account
}

// Record adds to the account of the same name.
func (l *Ledger) Record(more Account) {
	if l == nil {
		return
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	at := slices.IndexFunc(l.accounts, func(a Account) bool { return a.Name == more.Name })
	if at < 0 {
		l.accounts = append(l.accounts, more)
		return
	}
	a := &l.accounts[at]
	a.Time += more.Time
	a.Nodes += more.Nodes
	a.Covers += more.Covers
	a.BoundGain += more.BoundGain
	if a.Counts == nil {
		a.Counts = engine.Counts{}
	}
	for technique, count := range more.Counts {
		a.Counts[technique] += count
	}
}

// Accounts returns one for each name, once the run is over: the steps of every run, and then the engines.
func (l *Ledger) Accounts() []Account {
	order := append([]string{"presolve", pricingKind.Name}, catalog.Names()...)
	slices.SortFunc(l.accounts, func(a, b Account) int {
		return slices.Index(order, a.Name) - slices.Index(order, b.Name)
	})
	return l.accounts
}
