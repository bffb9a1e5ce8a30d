package dbm_test

import (
	"slices"

	"github.com/cocheck/cocheck/dbm"
)

// The reference: textbook definitions over bounds that cannot overflow, with a
// full closure after each. It shares no arithmetic with the package.

type limit struct {
	c                int64
	strict, infinite bool
}

var none = limit{infinite: true}

func limitOf(b dbm.Bound) limit {
	if b == dbm.Infinity {
		return none
	}
	return limit{c: int64(b.Constant()), strict: b.Strict()}
}

func (a limit) plus(b limit) limit {
	if a.infinite || b.infinite {
		return none
	}
	return limit{c: a.c + b.c, strict: a.strict || b.strict}
}

func (a limit) below(b limit) bool {
	if a.infinite || b.infinite {
		return !a.infinite
	}
	return a.c < b.c || a.c == b.c && a.strict && !b.strict
}

func (a limit) within(most int64) bool { return a.infinite || -most <= a.c && a.c <= most }

// A naive is a matrix, or nil for the empty zone.
type naive [][]limit

func naiveOf(z dbm.Zone) naive {
	if z.Empty() {
		return nil
	}
	n := make(naive, z.Dim())
	for x := range n {
		n[x] = make([]limit, z.Dim())
		for y := range n {
			n[x][y] = limitOf(z.At(dbm.Clock(x), dbm.Clock(y)))
		}
	}
	return n
}

func (n naive) closed() naive {
	for k := range n {
		for _, row := range n {
			for j, next := range n[k] {
				if sum := row[k].plus(next); sum.below(row[j]) {
					row[j] = sum
				}
			}
		}
		for i := range n {
			if n[i][i].below(limit{}) {
				return nil
			}
		}
	}
	return n
}

func (n naive) add(x, y int, l limit) naive {
	if l.below(n[x][y]) {
		n[x][y] = l
	}
	return n
}

func (n naive) within(most int64) bool {
	return !slices.ContainsFunc(slices.Concat(n...), func(l limit) bool { return !l.within(most) })
}

func (n naive) includes(o naive) bool {
	for x := range o {
		for y := range o {
			if n == nil || n[x][y].below(o[x][y]) {
				return false
			}
		}
	}
	return true
}

// delay, past and free leave the matrix to be closed.
func (n naive) delay() naive {
	for _, row := range n[1:] {
		row[0] = none
	}
	return n
}

func (n naive) past() naive {
	clear(n[0])
	return n
}

func (n naive) free(x int) naive {
	for y := range n {
		n[x][y], n[y][x] = none, none
	}
	n[x][x], n[0][x] = limit{}, limit{}
	return n
}

// assign ties a fresh clock to y + c, and then puts it in the place of x.
func (n naive) assign(x, y int, c int64) naive {
	fresh, from := len(n), make([]int, len(n))
	for i := range n {
		n[i], from[i] = append(n[i], none), i
	}
	n, from[x] = append(n, make([]limit, fresh+1)).free(fresh), fresh
	return n.add(fresh, y, limit{c: c}).add(y, fresh, limit{c: -c}).closed().project(from)
}

func (n naive) project(from []int) (p naive) {
	if n == nil {
		return nil
	}
	for _, x := range from {
		var row []limit
		for _, y := range from {
			row = append(row, n[x][y])
		}
		p = append(p, row)
	}
	return p
}

// extrapolate is Extra+LU as Behrmann et al. define it, with clocks kept non-negative.
func (n naive) extrapolate(lower, upper []int32) naive {
	above := func(c int64, bound int32) bool { return bound == dbm.NoBound || c > int64(bound) }
	least := slices.Clone(n[0])
	for i, row := range n {
		for j, l := range row {
			switch {
			case i == j:
			case i == 0 && upper[j] == dbm.NoBound:
				row[j] = limit{}
			case i == 0 && above(-l.c, upper[j]):
				row[j] = limit{c: -int64(upper[j]), strict: true}
			case i != 0 && (above(l.c, lower[i]) || above(-least[i].c, lower[i]) || above(-least[j].c, upper[j])):
				row[j] = none
			}
		}
	}
	return n.closed()
}

// simulates is the inclusion test of Herbreteau, Srivathsan and Walukiewicz.
func (n naive) simulates(o naive, lower, upper []int32) bool {
	for x := range o {
		for y := range o {
			if lower[y] != dbm.NoBound && upper[x] != dbm.NoBound &&
				!o[0][x].below(limit{c: -int64(upper[x])}) && n[y][x].below(o[y][x]) &&
				n[y][x].plus(limit{c: -int64(lower[y]), strict: true}).below(o[0][x]) {
				return false
			}
		}
	}
	return true
}

func relation(subset, superset bool) (r dbm.Relation) {
	if subset {
		r |= dbm.Subset
	}
	if superset {
		r |= dbm.Superset
	}
	return r
}
