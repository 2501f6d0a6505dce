package minic

import (
	"errors"
	"fmt"

	"github.com/minic-solver/minic/internal/base/audit"
)

// AuditError reports the first step of a run that contradicts the cover in [Options.Audit].
// It is a fault in minic, and the run's bound cannot be trusted.
type AuditError struct {
	Technique string // such as "tree, reduced-cost fixing"
	Detail    string
}

func (e *AuditError) Error() string {
	return fmt.Sprintf("the audit failed in %s: %s", e.Technique, e.Detail)
}

// startAudit gives the task a witness, if one is asked for. Its first fault calls stop.
func (t *task) startAudit(stop func()) error {
	if t.options.Audit == nil {
		return nil
	}
	t.config.Witness = audit.New(t.Matrix, t.Columns(t.options.Audit), stop)
	if t.config.Witness != nil {
		return nil
	}
	noun := "a cover"
	if !t.isPlain {
		noun = "an answer"
	}
	return fmt.Errorf("%w: the sets to audit against are not %s that these options allow", ErrInvalidOptions, noun)
}

func auditError(witness *audit.Witness) error {
	if fault, failed := errors.AsType[*audit.Fault](witness.Err()); failed {
		return &AuditError{fault.Technique, fault.Detail}
	}
	return nil
}
