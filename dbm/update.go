package dbm

// The operations of this file keep a matrix canonical, so no closure follows.

// Delay adds every valuation that time leads to from z.
func (z Zone) Delay() {
	for i := z.dim; i < len(z.m); i += z.dim {
		z.m[i] = Infinity
	}
}

// DelayWithin is Delay, and then Constrain(x, 0, upper[x]) for each clock x, in
// quadratic time for them all. It reports whether the result is not empty. A
// clock without a bound has Infinity, as the reference must.
func (z Zone) DelayWithin(upper []Bound) bool {
	if len(upper) < z.dim || upper[0] != Infinity {
		panic("dbm: need a bound for each clock, the first being Infinity")
	}
	if z.marked() {
		return !z.Empty()
	}
	upper = upper[:z.dim]
	// The differences stay as they are unless a bound cuts into z itself.
	cuts := false
	for x, b := range upper {
		if b < z.m[x*z.dim] {
			if z.m[x] <= b.Negate() {
				z.m[0] = emptyMark
				return false
			}
			cuts = true
		}
	}
	if !ceilings(z, upper) || cuts && !tighten(z, 0, 0, LEZero) {
		for x := 1; x < z.dim; x++ {
			z.m[x*z.dim] = upper[x]
		}
		z.closeWide()
	}
	return true
}

// Past adds every non-negative valuation from which time leads into z.
func (z Zone) Past() {
	lower := z.row(0)[1:]
	for j := range lower {
		lower[j] = LEZero
	}
	for x := Clock(1); int(x) < z.dim; x++ {
		for j, b := range z.row(x)[1:] {
			lower[j] = min(lower[j], b)
		}
	}
}

// Free lets x, which is not the reference, take any non-negative value.
func (z Zone) Free(x Clock) {
	row := z.assignedRow(x)
	for j := range row {
		row[j] = Infinity
		z.m[j*z.dim+int(x)] = z.m[j*z.dim]
	}
	z.m[x], row[x] = LEZero, LEZero
}

// Reset sets x, which is not the reference, to a value from 0 to MaxEntry.
func (z Zone) Reset(x Clock, value int) {
	if value != 0 {
		z.Assign(x, 0, value)
		return
	}
	row := z.assignedRow(x)
	if z.marked() {
		return
	}
	for j, b := range z.row(0) {
		row[j] = b
		z.m[j*z.dim+int(x)] = z.m[j*z.dim]
	}
	row[0], row[x], z.m[x] = LEZero, LEZero, LEZero
}

// Assign sets x, which is not the reference, to y + c; y may be x. It drops
// the valuations in which that is negative, and reports whether any is left.
func (z Zone) Assign(x, y Clock, c int) bool {
	row, source := z.assignedRow(x), z.row(y)
	plus, minus := LE(c), LE(-c)
	if c < 0 {
		z.Constrain(0, y, plus)
	}
	if z.marked() {
		return !z.Empty()
	}
	for j := range row {
		if j == int(x) {
			continue
		}
		other := z.row(Clock(j))
		var fitsRow, fitsColumn bool
		row[j], fitsRow = source[j].Add(plus)
		other[x], fitsColumn = other[y].Add(minus)
		if !fitsRow || !fitsColumn {
			z.setOverflowed()
			break
		}
	}
	return true
}

func (z Zone) assignedRow(x Clock) []Bound {
	if x == 0 {
		panic("dbm: the reference clock cannot change")
	}
	return z.row(x)
}

// Project makes z the zone in which each clock i has the value that clock
// from[i] has in src. The dimensions may differ, but the zones must not share
// storage. The list has z.Dim() entries, starts with 0, and may repeat clocks:
// a further 0 resets a clock, and a clock that is left out is forgotten.
func (z Zone) Project(src Zone, from []Clock) {
	if len(from) != z.dim || from[0] != 0 {
		panic("dbm: Project needs a source for each clock, the first being 0")
	}
	if src.marked() {
		z.takeMark(src)
	} else if !project(z, src, from) {
		panic("dbm: clock out of range")
	}
}
