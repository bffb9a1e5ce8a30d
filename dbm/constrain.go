package dbm

// Close makes the matrix canonical after calls to Set, and reports whether the
// zone is not empty. It takes cubic time.
func (z Zone) Close() bool {
	if z.marked() {
		return !z.Empty()
	}
	switch closeAll(z) {
	case negativeCycle:
		z.m[0] = emptyMark
	case tooWide:
		z.closeWide()
	}
	return !z.Empty()
}

// Constrain intersects z with the constraint that b bounds x - y, and reports
// whether the result is not empty. It takes quadratic time, or constant time if
// the constraint changes nothing or leaves nothing.
func (z Zone) Constrain(x, y Clock, b Bound) bool {
	if z.marked() || b >= z.At(x, y) {
		return !z.Empty()
	}
	if z.At(y, x) <= b.Negate() {
		z.m[0] = emptyMark
		return false
	}
	if !narrow(b) || !tighten(z, x, y, b) {
		z.tightenWide(x, y, b)
	}
	return true
}

// Satisfies reports whether b bounds x - y in every valuation of z.
func (z Zone) Satisfies(x, y Clock, b Bound) bool {
	return z.At(x, y) <= b || z.Empty()
}

// Intersects reports whether b bounds x - y in some valuation of z.
func (z Zone) Intersects(x, y Clock, b Bound) bool {
	return z.At(y, x) > b.Negate() && !z.Empty()
}

// Intersect removes from z what is not in o, and reports whether anything is left.
func (z Zone) Intersect(o Zone) bool {
	z.match(o)
	switch {
	case z.Empty():
		return false
	case o.marked():
		z.takeMark(o)
		return !z.Empty()
	case z.Overflowed() || o.Includes(z):
		return true
	}
	for i, b := range o.m {
		z.m[i] = min(z.m[i], b)
	}
	return z.Close()
}

// Hull makes z the smallest zone that includes both z and o.
func (z Zone) Hull(o Zone) {
	z.match(o)
	switch {
	case o.Empty():
	case z.Empty():
		z.CopyFrom(o)
	default:
		for i, b := range o.m {
			z.m[i] = max(z.m[i], b)
		}
	}
}

// Subtract calls yield with disjoint, non-empty zones whose union is z without
// o, until yield returns false, and reports whether it never did. It changes
// neither zone. The pieces live in scratch, which needs 2*Dim()*Dim() entries:
// yield may change a piece but must copy one to keep it. If either zone has
// overflowed, or the subtraction does, so has a piece.
func (z Zone) Subtract(o Zone, scratch []Bound, yield func(piece Zone) bool) bool {
	rest, piece := View(z.dim, scratch), View(z.dim, scratch[len(z.m):])
	piece.CopyFrom(z)
	switch {
	case z.Empty():
		return true
	case !piece.Intersect(o):
		piece.CopyFrom(z)
		return yield(piece)
	case piece.Overflowed():
		return yield(piece)
	}
	rest.CopyFrom(z)
	// Bounds on single clocks go first: they often imply the differences.
	for x := range Clock(z.dim) {
		for y := x + 1; int(y) < z.dim; y++ {
			if !rest.cut(x, y, o.At(x, y), piece, yield) || !rest.cut(y, x, o.At(y, x), piece, yield) {
				return false
			}
		}
	}
	return !rest.Overflowed() || yield(rest)
}

// cut yields the part of z in which b does not bound x - y, and keeps the other.
func (z Zone) cut(x, y Clock, b Bound, piece Zone, yield func(Zone) bool) bool {
	if z.marked() || z.Satisfies(x, y, b) {
		return true
	}
	piece.CopyFrom(z)
	piece.Constrain(y, x, b.Negate())
	z.Constrain(x, y, b)
	return yield(piece)
}
