package reduce

import (
	"context"

	"github.com/cocheck/cocheck/internal/compose"
	"github.com/cocheck/cocheck/internal/contract"
	"github.com/cocheck/cocheck/internal/expr"
	"github.com/cocheck/cocheck/internal/query"
	"github.com/cocheck/cocheck/internal/story"
)

// compose tries to answer the query from the summaries of the contract's parts.
// It leaves the verdict unknown if they do not settle it.
func (s *question) compose(ctx context.Context) error {
	switch s.Form {
	case query.Possibly, query.Invariantly:
		return s.reach(ctx)
	case query.Infimum, query.Supremum:
		return s.extreme(ctx)
	}
	return s.avoid(ctx)
}

// propose runs a search of the summaries, and tells whether it was complete.
func (s *question) propose(ctx context.Context, goal compose.Goal, respond func(compose.Proposal) (compose.Response, error)) (bool, error) {
	if s.composer == nil {
		s.composer = compose.New(s.links, s.small, s.options.Options)
	}
	goal.Starts, goal.Effort = s.starts, s.effort
	report, err := s.composer.Search(ctx, goal, respond)
	s.Stats, s.Together, s.strained = s.Stats.Add(report.Stats), report.Together, s.strained || report.Strained
	return report.Complete, err
}

// conclude gives the verdict of a search for a run, which the query may want or not.
func (s *question) conclude(complete bool) {
	wanted := s.Form == query.Possibly || s.Form == query.PotentiallyAlways
	switch found := s.Story != nil; {
	case !found && !complete:
	case found == wanted:
		s.Verdict = query.Holds
	default:
		s.Verdict = query.Fails
	}
}

// reaches gives the story of a plan, if a condition holds at its end.
func (s *question) reaches(plan story.Plan, condition *expr.Expr) (*story.Story, error) {
	player, err := s.play(plan, nil)
	if err != nil || !player.Holds(s.whole.Lower(condition)) {
		return nil, err
	}
	return player.Story(), nil
}

func (s *question) reach(ctx context.Context) error {
	complete, err := s.propose(ctx, compose.Goal{Condition: s.goal()}, func(p compose.Proposal) (_ compose.Response, err error) {
		if s.Story, err = s.reaches(p.Plan, s.goal()); s.Story == nil {
			return compose.Spurious, err
		}
		return compose.Enough, nil
	})
	s.conclude(complete)
	return err
}

// extreme gives the earliest or latest T at which a condition with no clock holds.
// The summaries bound it, and a run attains the bound.
func (s *question) extreme(ctx context.Context) error {
	condition, latest := expr.And(s.P), s.Form == query.Supremum
	if len(s.Terms) != 1 || s.Terms[0].Value.Symbol != expr.Symbol(contract.Clock{}) || timed(condition) {
		return nil
	}
	goal := compose.Goal{Condition: condition, Time: compose.Earliest}
	if latest {
		goal.Time = compose.Latest
	}
	var best *story.Story
	endless := false
	complete, err := s.propose(ctx, goal, func(p compose.Proposal) (compose.Response, error) {
		if endless = p.Unbounded; endless {
			return compose.Enough, nil
		}
		run, err := s.reaches(p.Plan, condition)
		if run == nil {
			return compose.Spurious, err
		}
		if best == nil || (run.End > best.End) == latest {
			best = run
		}
		return compose.Next, nil
	})
	switch {
	case endless && err == nil:
		_, err = s.findEndless(ctx, endlessRun{from: condition, stay: condition, until: forever})
		if s.Story != nil {
			s.Verdict, s.Values = query.Holds, []query.Extremum{{Unbounded: true}}
		}
	case !complete:
	case best == nil:
		s.Verdict = query.Fails
	case latest:
		// What holds at a whole time can go on holding until just before the next.
		s.Verdict, s.Story, s.Values = query.Holds, best, []query.Extremum{{Value: best.End.Units() + 1, Strict: true}}
	default:
		s.Verdict, s.Story, s.Values = query.Holds, best, []query.Extremum{{Value: best.End.Units()}}
	}
	return err
}

func timed(e *expr.Expr) bool { return e.Contains((*expr.Expr).IsClockConstraint) }
