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
// canonical matrix. It returns false if it met a wide bound.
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
		case sum(first, b) < row[y]:
			relaxRow(row, sum(first, b), onward)
		}
	}
	return true
}

// extrapolateGo applies Extra+LU and closes the result, or returns false if
// it met a wide bound and left the closure undone.
func extrapolateGo(z Zone, lower, upper []int32) bool {
	if !widenGo(z, lower, upper) {
		return true
	}
	return closeGo(z) == closed
}

// widenGo applies Extra+LU and reports whether the result needs closing.
func widenGo(z Zone, lower, upper []int32) (open bool) {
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
