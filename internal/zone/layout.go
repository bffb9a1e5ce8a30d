package zone

import (
	"github.com/cocheck/cocheck/dbm"
	"github.com/cocheck/cocheck/internal/network"
)

// dead is the place of a clock that a zone leaves out. Such a clock is reset
// before its value matters, so constraints on it are passed over.
const dead dbm.Clock = -1

// A layout says which clocks the zones of a discrete state have, and their
// limits. It depends on that state alone, so those zones can be compared.
type layout struct {
	clocks       []dbm.Clock // by place in the zone
	lower, upper []int32     // likewise
	place        []dbm.Clock // by clock of the network
}

func newLayout(clocks int) layout {
	places, limits := make([]dbm.Clock, 2*clocks), make([]int32, 2*clocks)
	l := layout{clocks: places[clocks:][:1], place: places[:clocks], lower: limits[:1:clocks], upper: limits[clocks:][:1]}
	for x := 1; x < clocks; x++ {
		l.place[x] = dead
	}
	return l
}

// fill makes l the layout of the machine's state.
func (l *layout) fill(b *bounds, m *network.Machine) {
	for _, x := range l.clocks[1:] {
		l.place[x] = dead
	}
	l.clocks, l.lower, l.upper = l.clocks[:1], l.lower[:1], l.upper[:1]
	l.add(b.global, b, m)
	for p, limits := range b.local {
		if here := limits[m.Locations[p]]; len(here) > 0 {
			l.add(here, b, m)
		}
	}
}

func (l *layout) add(limits []limit, b *bounds, m *network.Machine) {
	for _, lim := range limits {
		if i := l.place[lim.clock]; i != dead {
			l.lower[i], l.upper[i] = max(l.lower[i], lim.lower), max(l.upper[i], lim.upper)
		} else if b.live == nil || mayBeLive(b.live[lim.clock], m) {
			l.place[lim.clock] = dbm.Clock(len(l.clocks))
			l.clocks, l.lower, l.upper = append(l.clocks, lim.clock), append(l.lower, lim.lower), append(l.upper, lim.upper)
		}
	}
}

func mayBeLive(condition *network.Measure, m *network.Machine) bool {
	if condition == nil {
		return true
	}
	live, err := m.Eval(*condition)
	return live != 0 || err != nil
}

// constrain intersects z with a conjunction, and tells whether anything is left.
func (l *layout) constrain(z dbm.Zone, conjunction []network.Constraint) bool {
	for _, c := range conjunction {
		if x, y := l.place[c.X], l.place[c.Y]; x|y >= 0 && !z.Constrain(x, y, c.Bound) {
			return false
		}
	}
	return true
}

// narrow gives the part of z in which a conjunction holds, if there is one. That
// is z itself if the conjunction holds throughout, and else a zone in scratch.
func (l *layout) narrow(z dbm.Zone, conjunction []network.Constraint, scratch *buffer) (dbm.Zone, bool) {
	entailed := true
	for _, c := range conjunction {
		if x, y := l.place[c.X], l.place[c.Y]; x|y >= 0 {
			if z.At(y, x) <= c.Bound.Negate() {
				return z, false
			}
			entailed = entailed && z.At(x, y) <= c.Bound
		}
	}
	if entailed {
		return z, true
	}
	part := scratch.zone(z.Dim())
	part.CopyFrom(z)
	return part, l.constrain(part, conjunction)
}

// A buffer is room for one zone of any dimension.
type buffer []dbm.Bound

func (b *buffer) zone(dim int) dbm.Zone {
	if len(*b) < dim*dim {
		*b = make(buffer, max(dim*dim+dim*dim/2, 32))
	}
	return dbm.View(dim, *b)
}

// A window lets a machine ask what a zone admits.
type window struct {
	zone       dbm.Zone
	layout     *layout
	scratch    buffer
	overflowed bool // so an answer may have been wrong
}

func (w *window) admits(conjunction []network.Constraint) bool {
	if len(conjunction) == 1 {
		c := conjunction[0]
		x, y := w.layout.place[c.X], w.layout.place[c.Y]
		return x|y < 0 || w.zone.Intersects(x, y, c.Bound)
	}
	part, ok := w.layout.narrow(w.zone, conjunction, &w.scratch)
	w.overflowed = w.overflowed || part.Overflowed()
	return ok
}
