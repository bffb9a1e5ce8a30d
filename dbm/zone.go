package dbm

import (
	"fmt"
	"strings"
)

// A Clock indexes the rows and columns of a Zone. Clock 0 is the reference.
type Clock int32

// A Zone is a set of clock valuations. Like a slice it refers to its storage:
// pass it by value, and use CopyFrom or Clone for an independent one.
type Zone struct {
	dim int
	m   []Bound // dim*dim entries, row by row
}

// Entry (0, 0) is LEZero in an ordinary zone, and otherwise one of these
// marks. The other entries of an empty zone mean nothing.
const (
	emptyMark    = LTZero
	overflowMark = Infinity
)

// New returns the zone in which all clocks are zero. The dimension counts the
// reference clock, so it is at least 1.
func New(dim int) Zone {
	z := View(dim, make([]Bound, dim*dim))
	z.SetZero()
	return z
}

// View returns the zone held in the first dim*dim entries of storage, which it
// neither copies nor changes. Unless those came from [Zone.Bounds], fill it
// first with SetZero, SetUniverse, CopyFrom, Project or Unpack.
func View(dim int, storage []Bound) Zone {
	// The first test also keeps the square from overflowing.
	if uint(dim-1) >= 1<<15 || dim*dim > len(storage) {
		panic("dbm: dimension does not fit the storage")
	}
	return Zone{dim, storage[:dim*dim]}
}

// Dim returns the number of clocks, counting the reference.
func (z Zone) Dim() int { return z.dim }

// Bounds returns the zone's own storage: entry (x, y) is at x*Dim() + y. Equal
// zones that are not empty have equal entries.
func (z Zone) Bounds() []Bound { return z.m }

func (z Zone) row(x Clock) []Bound {
	start := int(x) * z.dim
	return z.m[start:][:z.dim:z.dim]
}

func (z Zone) index(x, y Clock) int {
	if uint(y) >= uint(z.dim) {
		panic("dbm: clock out of range")
	}
	return int(x)*z.dim + int(y)
}

// At returns the bound on x - y in a zone that is not empty.
func (z Zone) At(x, y Clock) Bound { return z.m[z.index(x, y)] }

// Set replaces the bound on x - y, for distinct clocks. Unless the matrix is
// known to be canonical, call Close before any operation but At and Set.
func (z Zone) Set(x, y Clock, b Bound) { z.m[z.index(x, y)] = b }

// Empty reports whether the zone has no valuation. An empty zone stays so
// until it is overwritten.
func (z Zone) Empty() bool { return z.m[0] < LEZero }

// Overflowed reports whether an operation needed an entry beyond ±MaxEntry.
// Such a zone only over-approximates the true result, which may even be empty,
// and it stays as it is until it is overwritten.
func (z Zone) Overflowed() bool { return z.m[0] > LEZero }

// marked reports whether the zone is empty or overflowed.
func (z Zone) marked() bool { return z.m[0] != LEZero }

func (z Zone) setOverflowed() {
	z.SetUniverse()
	z.m[0] = overflowMark
}

// takeMark makes z empty or overflowed, as the marked zone o is.
func (z Zone) takeMark(o Zone) {
	if o.Empty() {
		z.m[0] = emptyMark
	} else {
		z.setOverflowed()
	}
}

// SetZero makes z the zone in which all clocks are zero.
func (z Zone) SetZero() {
	for i := range z.m {
		z.m[i] = LEZero
	}
}

// SetUniverse makes z the zone of all non-negative valuations.
func (z Zone) SetUniverse() {
	for i := range z.m {
		z.m[i] = Infinity
	}
	for i := range z.dim {
		z.m[i] = LEZero
		z.m[i*z.dim+i] = LEZero
	}
}

// CopyFrom makes z equal to src.
func (z Zone) CopyFrom(src Zone) {
	z.match(src)
	copy(z.m, src.m)
}

// Clone returns a copy of z in newly allocated storage.
func (z Zone) Clone() Zone { return Zone{z.dim, append([]Bound(nil), z.m...)} }

func (z Zone) match(o Zone) {
	if z.dim != o.dim {
		panic("dbm: dimensions differ")
	}
}

// String returns the zone as a conjunction over the clocks x1, x2 and so on,
// without the differences that the bounds on single clocks imply; or as
// "true", "false" or "overflowed".
func (z Zone) String() string {
	switch {
	case z.dim == 0 || z.Empty():
		return "false"
	case z.Overflowed():
		return "overflowed"
	}
	var terms []string
	for x := Clock(1); int(x) < z.dim; x++ {
		terms = appendInterval(terms, fmt.Sprintf("x%d", x), z.At(0, x), z.At(x, 0), z.At(0, x) != LEZero, z.At(x, 0) != Infinity)
	}
	for x := Clock(1); int(x) < z.dim; x++ {
		for y := x + 1; int(y) < z.dim; y++ {
			terms = appendInterval(terms, fmt.Sprintf("x%d-x%d", x, y), z.At(y, x), z.At(x, y), z.informative(y, x), z.informative(x, y))
		}
	}
	if len(terms) == 0 {
		return "true"
	}
	return strings.Join(terms, " && ")
}

// informative reports whether the bound on x - y says more than those on x and on y.
func (z Zone) informative(x, y Clock) bool {
	implied, _ := z.At(x, 0).Add(z.At(0, y))
	return z.At(x, y) < implied
}

func appendInterval(terms []string, term string, below, above Bound, showBelow, showAbove bool) []string {
	switch {
	case !showBelow && !showAbove:
		return terms
	case above != Infinity && below != Infinity && above.Constant() == -below.Constant():
		return append(terms, fmt.Sprintf("%s==%d", term, above.Constant()))
	}
	if showBelow {
		relation := "<="
		if below.Strict() {
			relation = "<"
		}
		term = fmt.Sprintf("%d%s%s", -below.Constant(), relation, term)
	}
	if showAbove {
		term += above.String()
	}
	return append(terms, term)
}
