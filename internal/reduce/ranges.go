package reduce

import (
	"context"
	"errors"
	"slices"

	"github.com/cocheck/cocheck/internal/budget"
	"github.com/cocheck/cocheck/internal/compose"
	"github.com/cocheck/cocheck/internal/contract"
	"github.com/cocheck/cocheck/internal/excerpt"
	"github.com/cocheck/cocheck/internal/expr"
	"github.com/cocheck/cocheck/internal/story"
	"github.com/cocheck/cocheck/internal/translate"
	"github.com/cocheck/cocheck/internal/verify"
)

// Ranges gives a *verify.RangeError if in some run a set leaves a variable's
// range, or arithmetic fails. Every other reduction rests on there being none.
func (k *Checker) Ranges(ctx context.Context) error {
	if !k.ranged {
		k.rangeErr = k.checkRanges(ctx)
		k.ranged = !errors.As(k.rangeErr, new(*budget.Exceeded))
	}
	return k.rangeErr
}

func (k *Checker) checkRanges(ctx context.Context) error {
	suspects := k.suspects()
	if len(suspects) == 0 {
		return nil
	}
	starts := excerpt.Representatives(k.links.Contract.Classes())
	for _, suspect := range suspects {
		cone := k.links.Cone(expr.Sym(suspect))
		if cone.Size() > k.small {
			if cleared, err := k.clear(ctx, cone, suspect, starts); cleared || err != nil {
				if err != nil {
					return err
				}
				continue
			}
		}
		slice := cone.Slice(starts)
		err := verify.Ranges(ctx, slice.Contract, k.options)
		if found := new(verify.RangeError); errors.As(err, &found) {
			if again := k.fault(slice.Plan(found.Story.Plan())); again != nil {
				return again
			}
			return errors.New("internal error: the run to a value out of range does not replay on the whole contract")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// suspects lists the variables whose sets, and the starts of clauses whose
// guards, are not plainly safe.
func (k *Checker) suspects() []expr.Symbol {
	var suspects []expr.Symbol
	for _, c := range k.links.Contract.Clauses {
		if !k.cannotFail(c.Guard) {
			suspects = append(suspects, contract.Atom{Fact: contract.Started, Clause: c})
		}
		for _, a := range c.Set {
			values, safe := a.Value.Bounds(k.links.Bounds)
			if (!safe || values.Min < a.Variable.Range.Min || values.Max > a.Variable.Range.Max) &&
				!slices.Contains(suspects, expr.Symbol(a.Variable)) {
				suspects = append(suspects, a.Variable)
			}
		}
	}
	return suspects
}

// clear tries to settle a suspect from summaries. It rewrites the slice so that a
// set out of range raises an alarm, and asks whether that can happen. Until it
// does the runs are the same. Failing arithmetic leaves the summaries incomplete.
func (k *Checker) clear(ctx context.Context, cone *excerpt.Cone, suspect expr.Symbol, starts excerpt.Starts) (bool, error) {
	slice := cone.Slice(starts)
	goal := slice.Expr(expr.Sym(suspect))
	if v, ok := goal.Symbol.(*contract.Variable); ok {
		goal = expr.Sym(addAlarm(slice.Contract, v))
	} else {
		goal = expr.Binary(expr.OpGt, goal, expr.Const(1), goal.Pos) // never true, but it has the guard tested
	}
	composer := compose.New(excerpt.Link(slice.Contract), k.small, k.options.Options)
	report, err := composer.Search(ctx, compose.Goal{Condition: goal, Effort: efforts[len(efforts)-1]}, func(p compose.Proposal) (compose.Response, error) {
		return compose.Spurious, k.fault(slice.Plan(p.Plan))
	})
	return report.Complete, err
}

func addAlarm(c *contract.Contract, v *contract.Variable) *contract.Variable {
	alarm := &contract.Variable{Name: "#alarm", Range: contract.Span{Max: 1}, Initial: []contract.Span{{}}}
	c.Variables = append(c.Variables, alarm)
	for _, clause := range c.Clauses {
		var sets []contract.Assignment
		for _, a := range clause.Set {
			if a.Variable == v {
				below := expr.Binary(expr.OpLt, a.Value, expr.Const(v.Range.Min), a.Pos)
				above := expr.Binary(expr.OpGt, a.Value, expr.Const(v.Range.Max), a.Pos)
				sets = append(sets, contract.Assignment{Variable: alarm, Value: expr.Or(below, above, expr.Sym(alarm)), Pos: a.Pos})
			}
			sets = append(sets, a)
		}
		clause.Set = sets
	}
	return alarm
}

// fault gives the error that a plan meets on the whole contract, or nil.
func (k *Checker) fault(plan story.Plan) error {
	whole, err := translate.Translate(k.links.Contract, translate.Options{All: true})
	if err != nil {
		return err
	}
	plan.Ending = story.Idles // a guard may fail only when a deadline is missed
	return verify.FaultOf(whole, plan)
}
