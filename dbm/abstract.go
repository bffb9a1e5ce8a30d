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
	if !z.marked() && z.widen(lower, upper) {
		z.Close()
	}
}

// widen applies Extra+LU and reports whether the result needs closing.
func (z Zone) widen(lower, upper []int32) (open bool) {
	least := z.row(0)
	lower, upper = lower[:len(least)], upper[:len(least)]
	for i := 1; i < len(least); i++ {
		row := z.row(Clock(i))[:len(least)]
		if exceeds(least[i], lower[i]) {
			// No path leaves this clock, so the row is closed.
			for j := range row {
				row[j] = Infinity
			}
			row[i] = LEZero
			continue
		}
		limit := Bound(2*lower[i] + 1)
		for j, b := range row {
			if b != Infinity && j != i && (b > limit || exceeds(least[j], upper[j])) {
				row[j], open = Infinity, true
			}
		}
	}
	for j, b := range least {
		if exceeds(b, upper[j]) {
			least[j] = min(Bound(-2*upper[j]), LEZero)
		}
	}
	return open
}

// exceeds reports whether the constant of a clock's lower bound, given as its
// entry in row 0, is above c.
func exceeds(least Bound, c int32) bool { return least < Bound(-2*c) }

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
	return simulation(z.m, o.m, lower[:z.dim], upper, Superset) != Incomparable
}

// CompareLU is Simulates both ways in one pass: the result has Superset if z
// simulates o, and Subset if o simulates z.
func (z Zone) CompareLU(o Zone, lower, upper []int32) Relation {
	z.match(o)
	checkLU(z.dim, lower, upper)
	if z.marked() || o.marked() {
		return z.Compare(o)
	}
	return simulation(z.m, o.m, lower[:z.dim], upper, Equal)
}

func checkLU(dim int, lower, upper []int32) {
	if len(lower) < dim || len(upper) < dim || lower[0]|upper[0] != 0 {
		panic("dbm: need a bound for each clock, the first being 0")
	}
}
