package verify

import (
	"github.com/cocheck/cocheck/internal/contract"
	"github.com/cocheck/cocheck/internal/excerpt"
	"github.com/cocheck/cocheck/internal/expr"
	"github.com/cocheck/cocheck/internal/story"
)

// Focus gives what matters in a story that shows something about the conditions:
// all that can affect them. Once the story has a violation or a breach, it is
// that norm alone which explains "compliant" or "breached".
func Focus(links *excerpt.Links, s *story.Story, conditions ...*expr.Expr) story.Focus {
	culprits := map[expr.Symbol]*expr.Expr{}
	blame := func(standing contract.Standing, c *contract.Clause) {
		if culprits[standing] == nil {
			culprits[standing] = expr.Sym(contract.Atom{Fact: contract.Violated, Clause: c})
		}
	}
	for _, e := range s.Events {
		switch e.Kind {
		case story.Violated:
			blame(contract.Tainted, e.Clause)
		case story.Breached:
			blame(contract.Breached, e.Clause)
		}
	}
	narrowed := make([]*expr.Expr, len(conditions))
	for i, e := range conditions {
		narrowed[i] = e.Substitute(func(s expr.Symbol) *expr.Expr { return culprits[s] })
	}
	return links.Cone(narrowed...)
}
