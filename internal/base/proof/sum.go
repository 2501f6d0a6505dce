package proof

import "strconv"

// Lit is a variable's number, doubled, plus 1 if it is negated. The model's variables come first.
type Lit int32

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

// Term is a multiple of a literal.
type Term struct {
	Amount int64
	Lit    Lit
}

// line is the text of a step.
type line []byte

func (l line) word(word string) line { return append(append(l, ' '), word...) }

func (l line) number(number int64) line { return strconv.AppendInt(append(l, ' '), number, 10) }

func (l line) variable(lit Lit) line { return strconv.AppendInt(append(l, " x"...), int64(lit>>1), 10) }

func (l line) lit(lit Lit) line {
	if lit&1 == 0 {
		return l.variable(lit)
	}
	return strconv.AppendInt(append(l, " ~x"...), int64(lit>>1), 10)
}

// facts lists those that are not 0.
func (l line) facts(facts []Fact) line {
	for _, fact := range facts {
		if fact != 0 {
			l = l.number(int64(fact))
		}
	}
	return l
}

// assign makes a literal true, in the change that justifies a fact.
func (l line) assign(lit Lit) line { return l.variable(lit).number(int64(1 - lit&1)) }

// given makes what follows depend on a literal, unless that is 0.
func (l line) given(lit Lit) line {
	if lit == 0 {
		return l
	}
	return l.lit(lit).word("==>")
}

func (l line) terms(terms []Term) line {
	for _, t := range terms {
		if t.Amount != 0 {
			l = l.number(t.Amount).lit(t.Lit)
		}
	}
	return l.word(">=")
}

func (l line) atLeast(count int, lits []Lit) line {
	for _, lit := range lits {
		l = l.word("1").lit(lit)
	}
	return l.word(">=").number(int64(count))
}

func (l line) all(lits []Lit) line { return l.atLeast(len(lits), lits) }

// Sum is a calculation on facts. The zero value has none yet.
type Sum struct{ text line } // in reverse Polish notation

// Add adds a multiple of a fact.
func (s *Sum) Add(fact Fact, times int64) {
	if times > 0 {
		isFirst := s.IsEmpty()
		s.text = s.text.number(int64(fact))
		s.join(isFirst, times)
	}
}

// AddFloat is Add for a whole number that may be past 64 bits.
func (s *Sum) AddFloat(fact Fact, times float64) {
	if times < 1<<62 {
		s.Add(fact, int64(times))
		return
	}
	isFirst := s.IsEmpty()
	s.text = line(strconv.AppendFloat(s.text.number(int64(fact)).word(""), times, 'f', 0, 64)).word("*")
	s.join(isFirst, 1)
}

// AddSum adds a multiple of another's result.
func (s *Sum) AddSum(other *Sum, times int64) {
	if times > 0 && !other.IsEmpty() {
		isFirst := s.IsEmpty()
		s.text = append(s.text, other.text...)
		s.join(isFirst, times)
	}
}

// AddLit adds that a literal is at least 0, to a sum that is not empty.
func (s *Sum) AddLit(lit Lit) { s.text = s.text.lit(lit).word("+") }

func (s *Sum) join(isFirst bool, times int64) {
	s.Multiply(times)
	if !isFirst {
		s.text = s.text.word("+")
	}
}

// Multiply multiplies by a positive number.
func (s *Sum) Multiply(times int64) {
	if times > 1 {
		s.text = s.text.number(times).word("*")
	}
}

// Divide divides by a positive number, and rounds up.
func (s *Sum) Divide(divisor int64) {
	if divisor > 1 {
		s.text = s.text.number(divisor).word("d")
	}
}

// Saturate lowers each amount to the need.
func (s *Sum) Saturate() { s.text = s.text.word("s") }

// weaken takes a variable out, as if it gave all that it can.
func (s *Sum) weaken(lit Lit) { s.text = s.text.variable(lit).word("w") }

// IsEmpty reports whether nothing has been added.
func (s *Sum) IsEmpty() bool { return len(s.text) == 0 }

// Reset empties it, and keeps its storage.
func (s *Sum) Reset() { s.text = s.text[:0] }

func (s *Sum) step() line { return append(append(make(line, 0, len(s.text)+5), "pol"...), s.text...) }
