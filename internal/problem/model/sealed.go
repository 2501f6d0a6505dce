package model

import (
	"sync"

	"github.com/minic-solver/minic/internal/base/matrix"
)

// Sealed is a Problem with nothing exported. minic.Problem embeds it, so the module's other packages can reach inside,
// and users cannot.
type Sealed struct {
	problem Problem
	once    sync.Once
	members matrix.Lists
}

// Wrapper is a pointer to a type that embeds Sealed.
type Wrapper interface{ unsealed() *Sealed }

func (s *Sealed) unsealed() *Sealed { return s }

// Seal wraps a finished problem.
func Seal[T any, W interface {
	*T
	Wrapper
}](p *Problem) *T {
	wrapper := new(T)
	W(wrapper).unsealed().problem = *p
	return wrapper
}

// Open returns what was sealed.
func Open(w Wrapper) *Problem { return &w.unsealed().problem }

// MembersOf returns the elements of each set, which it works out only once.
func MembersOf(w Wrapper) *matrix.Lists {
	s := w.unsealed()
	s.once.Do(func() { s.members = s.problem.BySet() })
	return &s.members
}
