package dbm

// NoBound is the extrapolation bound, minus infinity, of a clock that nothing
// is compared with. It is below every real bound, so bounds merge with max.
const NoBound = -1

// ExtrapolateLU widens z to its Extra+LU abstraction (Behrmann, Bouyer, Larsen
// and Pelánek, "Lower and upper bounds in zone-based abstractions of timed
// automata", 2006), which preserves reachability in automata that have no
// constraint on a difference of clocks.
//
// For each clock x, lower[x] is the largest c in any constraint x > c or
// x >= c, and upper[x] the largest in any x < c or x <= c. Each is from 0 to
// MaxConstant, or NoBound. The reference clock's are 0.
func (z Zone) ExtrapolateLU(lower, upper []int32) {
	checkLU(z.dim, lower, upper)
	if !z.marked() && !extrapolate(z, lower, upper) {
		z.closeWide()
	}
}

// ExtrapolateM widens z to its Extra+M abstraction: ExtrapolateLU with one
// bound for each clock, the largest constant that it is compared with.
func (z Zone) ExtrapolateM(bounds []int32) { z.ExtrapolateLU(bounds, bounds) }

// Simulates reports whether o is included in the aLU abstraction of z, so that
// whatever is reachable from o is reachable from z (Herbreteau, Srivathsan and
// Walukiewicz, "Better abstractions for timed automata", 2012). It holds
// whenever the ExtrapolateLU of z includes o, and takes the same bounds.
func (z Zone) Simulates(o Zone, lower, upper []int32) bool {
	z.match(o)
	checkLU(z.dim, lower, upper)
	if z.marked() || o.marked() {
		return z.Includes(o)
	}
	return simulates(z.m, o.m, lower[:z.dim], upper)
}

func checkLU(dim int, lower, upper []int32) {
	if len(lower) < dim || len(upper) < dim || lower[0]|upper[0] != 0 {
		panic("dbm: need a bound for each clock, the first being 0")
	}
}
