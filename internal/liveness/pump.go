package liveness

import (
	"context"
	"errors"
	"slices"

	"github.com/cocheck/cocheck/internal/expr"
	"github.com/cocheck/cocheck/internal/network"
	"github.com/cocheck/cocheck/internal/simulate"
	"github.com/cocheck/cocheck/internal/zone"
)

// maxPumpWork limits the edges that Pumps looks at in its choice of a cycle.
const maxPumpWork = 1 << 22

// Pumps tells whether a run that ends in the goal has a cycle that can be
// repeated to make a clock as great as one likes at that end. It follows the run
// through the zone graph, and looks for a node that comes twice, with a cycle
// between that lets time go on, and no later bound on a clock that grows meanwhile.
// A run that is long enough has one. "No" proves nothing.
func Pumps(ctx context.Context, p *network.Program, run *network.Run, goal *expr.Expr, x expr.Clock, o zone.Options) (bool, error) {
	g, err := newGraph(ctx, p, Problem{From: goal, NonZeno: true}, method{}, o)
	if err != nil {
		return false, err
	}
	edges, end, err := g.follow(p, run)
	if fault := new(network.Fault); errors.As(err, &fault) {
		return false, nil // it lies off the run, and is for the search to report
	} else if err != nil || edges == nil {
		return false, err
	}
	bounded := map[expr.Clock]bool{} // before they are next reset
	note := func(c network.Constraint) { bounded[c.X] = true }
	for _, c := range end {
		note(c)
	}
	visits := map[uint64][]int{}
	for i, e := range edges {
		visits[e.from.key] = append(visits[e.from.key], i)
	}
	for j, work := len(edges), 0; j > 0 && x != 0 && work < maxPumpWork; j-- {
		last := edges[j-1]
		earlier := visits[last.to.key]
		count, _ := slices.BinarySearch(earlier, j)
		for back := 1; back <= count; back *= 2 {
			cycle := edges[earlier[count-back]:j]
			if work += len(cycle); cycle[0].from.equal(last.to.state) && pumps(cycle, bounded, x) {
				return true, nil
			}
		}
		x = before(last.resets, bounded, x)
		for c := range last.constraints() {
			note(c)
		}
	}
	return false, nil
}

// before moves the bounded clocks, and x, back over some resets.
func before(resets []network.Reset, bounded map[expr.Clock]bool, x expr.Clock) expr.Clock {
	var sources []expr.Clock
	source := x
	for _, r := range resets {
		if bounded[r.Clock] {
			sources = append(sources, r.From)
		}
		if delete(bounded, r.Clock); r.Clock == x {
			source = r.From
		}
	}
	for _, y := range sources {
		bounded[y] = true
	}
	return source
}

func pumps(cycle []*edge, boundedLater map[expr.Clock]bool, x expr.Clock) bool {
	resets := resetsOf(cycle)
	for y := range boundedLater {
		if y != 0 && resets[y].edge == nil {
			return false
		}
	}
	copies := func(e *edge) bool {
		return slices.ContainsFunc(e.resets, func(r network.Reset) bool { return r.From != 0 })
	}
	_, blocked := resets.blocker(cycle)
	return !blocked && resets[x].edge == nil && !slices.ContainsFunc(cycle, copies) &&
		slices.ContainsFunc(cycle, func(e *edge) bool { return e.timed })
}

// follow gives the edges that a run takes, and the constraints at its end, where
// the problem's From holds. A delay that is positive takes the timed form of its step.
func (g *graph) follow(p *network.Program, run *network.Run) (edges []*edge, end []network.Constraint, err error) {
	start := network.Discrete{Locations: run.Locations, Values: run.Values}
	exact, err := simulate.New(p, start, run.Scale)
	if err != nil {
		return nil, nil, err
	}
	g.cursor.Machine.Load(start)
	z := g.arriving.zone(g.cursor.Moved())
	z.SetZero()
	var at *node
	err = g.arrive(z, nil, func(s state) { at = &node{state: s.clone(), key: s.hash()} })
	for i := 0; i < len(run.Steps) && at != nil && err == nil; i++ {
		var e *edge
		if e, err = g.followStep(at, exact, run.Steps[i]); e == nil {
			return nil, nil, err
		}
		edges, at = append(edges, e), e.to
	}
	if at == nil || err != nil {
		return nil, nil, err
	}
	if err := errors.Join(g.leave(at.state, nil), exact.Delay(run.End-exact.Now())); err != nil {
		return nil, nil, err
	}
	all, _ := g.stay.after(delay{}, false)
	found := false
	err = g.cursor.Machine.Cases(*g.from, g.cursor.Admit(all), func(part []network.Constraint) bool {
		found, end = exact.Satisfies(part), slices.Concat(part, at.sides, g.stay.invariant)
		return !found
	})
	if !found {
		return nil, nil, err
	}
	return edges, end, errors.Join(err, g.cursor.Err())
}

func (g *graph) followStep(from *node, exact *simulate.Simulator, next network.Step) (*edge, error) {
	wait := next.Time - exact.Now()
	if err := errors.Join(g.leave(from.state, nil), exact.Delay(wait)); err != nil {
		return nil, err
	}
	from.invariant = clone(g.stay.invariant)
	var pieces []*edge
	err := g.steps(delay{exit: from.sides}, wait > 0, nil, func(by step, to state) {
		if slices.Equal(by.Moves, next.Moves) && exact.Satisfies(by.Guard) {
			pieces = append(pieces, &edge{by.clone(), from, &node{state: to.clone(), key: to.hash()}})
		}
	})
	if err == nil {
		err = exact.Take(next.Moves)
	}
	if i := slices.IndexFunc(pieces, func(e *edge) bool { return exact.Satisfies(e.to.sides) }); i >= 0 && err == nil {
		return pieces[i], nil
	}
	return nil, err
}
