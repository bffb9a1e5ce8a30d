package translate

import (
	"github.com/cocheck/cocheck/internal/contract"
	"github.com/cocheck/cocheck/internal/expr"
)

// progress gives the state of an action that is not yet performed as a whole,
// in terms of the states of its words.
type progress struct {
	*terms
	performed map[*contract.Action]*expr.Expr
	words     map[string][]word // in file order
}

type word struct {
	action  *contract.Action
	awaited *expr.Expr
}

func newProgress(t *terms, action *contract.Action, heard func(*contract.Action) *expr.Expr) progress {
	p := progress{t, map[*contract.Action]*expr.Expr{}, map[string][]word{}}
	p.perform(action, heard)
	p.await(action, always, true)
	return p
}

func (p progress) perform(a *contract.Action, heard func(*contract.Action) *expr.Expr) *expr.Expr {
	parts := make([]*expr.Expr, len(a.Parts))
	for i, part := range a.Parts {
		parts[i] = p.perform(part, heard)
	}
	switch {
	case len(parts) == 0:
		p.performed[a] = heard(a)
	case a.Kind == contract.And:
		p.performed[a] = p.and(parts...)
	case a.Kind == contract.Or:
		p.performed[a] = p.or(parts...)
	default:
		p.performed[a] = parts[len(parts)-1]
	}
	return p.performed[a]
}

// await works out when each word within a is awaited, given when a's turn has come.
func (p progress) await(a *contract.Action, turn *expr.Expr, whole bool) {
	if !whole && (len(a.Parts) == 0 || a.Kind == contract.Or) {
		turn = p.and(turn, p.not(p.performed[a]))
	}
	if len(a.Parts) == 0 {
		p.words[a.Word] = append(p.words[a.Word], word{a, turn})
	}
	for i, part := range a.Parts {
		if a.Kind == contract.Seq && i > 0 {
			p.await(part, p.and(turn, p.performed[a.Parts[i-1]]), false)
		} else {
			p.await(part, turn, false)
		}
	}
}

func (p progress) awaits(action string) *expr.Expr {
	awaited := make([]*expr.Expr, len(p.words[action]))
	for i, w := range p.words[action] {
		awaited[i] = w.awaited
	}
	return p.or(awaited...)
}
