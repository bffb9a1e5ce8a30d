// Package query is the syntax of a query, and the search that answers it. It
// knows nothing of contracts or file formats.
package query

import (
	"github.com/cocheck/cocheck/internal/expr"
	"github.com/cocheck/cocheck/internal/source"
)

// A Form is the kind of question that a query asks.
type Form uint8

// The forms.
const (
	Possibly          Form = iota // E<> P
	Invariantly                   // A[] P
	Eventually                    // A<> P
	PotentiallyAlways             // E[] P
	LeadsTo                       // P --> Q
	Infimum                       // inf{P}: Terms
	Supremum                      // sup{P}: Terms
	Unsupported                   // answered unknown, with Reason
)

// A Term is what inf and sup measure.
type Term struct {
	Text    string
	Value   *expr.Expr // an integer, or the number of a clock
	IsClock bool
}

// A Query is a question with its names resolved.
type Query struct {
	Text   string
	Form   Form
	P, Q   *expr.Expr
	Terms  []Term
	Reason string
	Pos    source.Pos
	// Doubts say why the verdict may not be about what the author means.
	Doubts []string
}

// A Verdict is the answer to a query.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota
	Holds
	Fails
)

func (v Verdict) String() string { return [...]string{"unknown", "holds", "fails"}[v] }

// An Extremum is the value of an inf or a sup.
type Extremum struct {
	Value     int
	Strict    bool // it is not attained
	Unbounded bool
}
