package dbm

// The portable kernels. Each is the specification of its vector twins.

// A closure is how an attempt to close a matrix ended.
type closure uint8

const (
	closed closure = iota
	negativeCycle
	tooWide
)

// sum adds two narrow bounds, or a narrow bound and a sum of two.
func sum(a, b Bound) Bound { return a + b - (a|b)&1 }

func narrowRow(row []Bound) bool {
	for _, b := range row {
		if !narrow(b) && b != Infinity {
			return false
		}
	}
	return true
}

// relaxRow shortens the paths of row by way of a first leg and then onward.
func relaxRow(row []Bound, first Bound, onward []Bound) {
	row = row[:len(onward)]
	// A strict first leg clears the weak bit of each sum.
	base, keep := first&^1, first|^1
	for j, next := range onward {
		if s := base + next&keep; s < row[j] && next != Infinity {
			row[j] = s
		}
	}
}

// closeGo is Floyd and Warshall's algorithm. A negative cycle shows on the
// diagonal by the time that its highest clock becomes the pivot.
func closeGo(z Zone) closure {
	for k := range Clock(z.dim) {
		pivot := z.row(k)
		if pivot[k] < LEZero {
			return negativeCycle
		}
		if !narrowRow(pivot) {
			return tooWide
		}
		for i := range Clock(z.dim) {
			row := z.row(i)
			switch first := row[k]; {
			case first == Infinity || i == k:
			case !narrow(first):
				return tooWide
			default:
				relaxRow(row, first, pivot)
			}
		}
	}
	return closed
}

// tightenGo adds an edge b from x to y, narrow and on no negative cycle, to a
// canonical matrix. It returns false if it met a wide bound. An edge from a clock
// to itself shortens all paths by way of that clock.
func tightenGo(z Zone, x, y Clock, b Bound) bool {
	onward := z.row(y)
	if !narrowRow(onward) {
		return false
	}
	for i := range Clock(z.dim) {
		row := z.row(i)
		switch first := row[x]; {
		case first == Infinity:
		case !narrow(first):
			return false
		case sum(first, b) < row[y] || x == y:
			relaxRow(row, sum(first, b), onward)
		}
	}
	return true
}

// ceilingsGo sets each clock's upper bound to the tightest that the given upper
// bounds and its differences imply. If it meets a wide bound it returns false,
// with those entries undefined.
func ceilingsGo(z Zone, upper []Bound) bool {
	z.Delay()
	for y, limit := range upper {
		if limit == Infinity {
			continue
		}
		for i := z.dim; i < len(z.m); i += z.dim {
			switch first := z.m[i+y]; {
			case first == Infinity:
			case !narrow(first) || !narrow(limit):
				return false
			default:
				z.m[i] = min(z.m[i], sum(first, limit))
			}
		}
	}
	return true
}

func projectGo(z, src Zone, from []Clock) bool {
	for _, x := range from {
		if uint(x) >= uint(src.dim) {
			return false
		}
	}
	for i, x := range from {
		row, source := z.row(Clock(i))[:len(from)], src.row(x)
		for j, y := range from {
			row[j] = source[y]
		}
	}
	return true
}

// An entry is a bound of a Zone or of a Packed.
type entry interface{ Bound | int16 }

func includesGo[E entry](a, b []E) bool {
	b = b[:len(a)]
	for i := range a {
		if a[i] < b[i] {
			return false
		}
	}
	return true
}

func compareGo[E entry](a, b []E) Relation {
	b = b[:len(a)]
	for i := range a {
		switch {
		case a[i] == b[i]:
		case a[i] > b[i] && includesGo(a[i:], b[i:]):
			return Superset
		case a[i] < b[i] && includesGo(b[i:], a[i:]):
			return Subset
		default:
			return Incomparable
		}
	}
	return Equal
}

// simulationGo gives those of the asked relations that hold of a to b, under
// the aLU simulation.
func simulationGo[E entry](a, b []E, lower, upper []int32, asked Relation) Relation {
	if asked&Superset != 0 && !simulatesGo(a, b, lower, upper) {
		asked &^= Superset
	}
	if asked&Subset != 0 && !simulatesGo(b, a, lower, upper) {
		asked &^= Subset
	}
	return asked
}

// simulatesGo looks for the two clocks that witness a valuation of b outside
// the aLU abstraction of a: a is tighter on y - x, x can be at most its upper
// bound in b, and the least such x leaves y at most its lower bound in a.
func simulatesGo[E entry](a, b []E, lower, upper []int32) bool {
	dim := len(lower)
	least, upper := b[:dim], upper[:dim]
	for y, l := range lower {
		rowA, rowB := a[y*dim:][:dim], b[y*dim:][:dim]
		for x, tight := range rowA {
			if tight < rowB[x] && int32(least[x]) > -2*upper[x] && int32(tight&^1) < int32(least[x])+2*l {
				return false
			}
		}
	}
	return true
}

func packGo(dst []int16, src []Bound) bool {
	dst = dst[:len(src)]
	for i, b := range src {
		if (b < minPacked || b > maxPacked) && b != Infinity {
			return false
		}
		dst[i] = int16(min(b, packedInfinity))
	}
	return true
}

func unpackGo(dst []Bound, src []int16) {
	dst = dst[:len(src)]
	for i, p := range src {
		b := Bound(p)
		if p == packedInfinity {
			b = Infinity
		}
		dst[i] = b
	}
}
