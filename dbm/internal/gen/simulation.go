package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A strip is a vector of adjacent columns. With AVX-512 a mask selects those
// that are in the matrix.
type strip struct {
	width
	inside reg.Register
}

func (s strip) read(e entry, m Mem) vector {
	switch {
	case s.width != zmm:
		return s.widen(e, m)
	case e == packed:
		v := ZMM()
		VPMOVSXWD_Z(m, s.inside, v)
		return v
	}
	v := ZMM()
	VMOVDQU32_Z(m, s.inside, v)
	return v
}

// greater gives the lanes in which a is greater than b, as a mask or a vector.
func (s strip) greater(a, b vector) reg.Register {
	if s.width != zmm {
		return s.apply(VPCMPGTD, b, a)
	}
	k := K()
	VPCMPGTD(b, a, k)
	return k
}

// noteAmong sets in seen a bit for each of some lanes in which a is greater than b.
func (s strip) noteAmong(lanes reg.Register, seen reg.GPVirtual, a, b vector) {
	bits := GP32()
	if s.width == zmm {
		k := K()
		VPCMPGTD(b, a, lanes, k)
		KMOVW(k, bits)
	} else {
		VMOVMSKPS(s.and(lanes, s.apply(VPCMPGTD, b, a)), bits)
	}
	ORL(bits, seen.As32())
}

// strips runs body for each strip of a row of n entries, which starts at column.
func strips(w width, n reg.Register, body func(s strip, column reg.Register)) {
	column := zeroed()
	if w != zmm {
		cover(column, n, w.lanes(), func() { body(strip{width: w}, column) })
		return
	}
	loop := newLabel("strip")
	loop.here()
	left, most := copyOf(n), GP64()
	SUBQ(column, left)
	MOVQ(U32(w.lanes()), most)
	lower(left, most)
	body(strip{w, firstLanes(left)}, column)
	ADDQ(Imm(uint64(w.lanes())), column)
	CMPQ(column, n)
	JLT(loop.ref())
}

// A side is one of two zones, in a search for a valuation of it that the other
// does not simulate.
type side struct {
	m       reg.Register
	escapes reg.GPVirtual // not zero once there is one, or if nobody asks

	low   reg.Register // the columns whose clock can be at most its upper bound
	least vector       // row 0, rounded up to an even number
	row   vector
}

// simulation tests both ways at once. With least rounded up, the tests of
// simulatesGo on entry (y, x) come to: other < min(own, least + 2*lower[y]).
// Lanes outside the matrix hold zeros, and so witness nothing.
func simulation(t target, e entry) {
	function("simulation"+e.suffix+t.suffix, fmt.Sprintf("func(a, b *%s, lower, upper *int32, dim int, asked uint8) uint8", e.goType))
	sides := [2]*side{{m: argument("a")}, {m: argument("b")}}
	lowers, uppers, dim := argument("lower"), argument("upper"), argument("dim")
	for i, z := range sides {
		z.escapes = GP64()
		Load(Param("asked"), z.escapes.As32())
		NOTL(z.escapes.As32())
		ANDL(Imm(1<<i), z.escapes.As32())
	}
	incomparable := newLabel("incomparable")
	byWidth(t.widths, dim, bound.size, func(w width) {
		strips(w, dim, func(s strip, column reg.Register) {
			upper := s.read(bound, at(uppers, column, bound.size))
			floor := w.apply(VPSUBD, w.add(upper, upper), w.zero())
			for _, z := range sides {
				least := s.read(e, at(z.m, column, e.size))
				z.low, z.least = s.greater(least, floor), w.and(all(^1), w.add(all(1), least))
			}
			y, i, loop := zeroed(), copyOf(column), newLabel("row")
			loop.here()
			limit := w.broadcast(at(lowers, y, bound.size))
			limit = w.add(limit, limit)
			for _, z := range sides {
				z.row = s.read(e, at(z.m, i, e.size))
			}
			for k, z := range sides {
				s.noteAmong(z.low, z.escapes, w.min(z.row, w.add(limit, z.least)), sides[1-k].row)
			}
			both := copyOf(sides[0].escapes)
			IMULQ(sides[1].escapes, both)
			TESTQ(both, both)
			JNZ(incomparable.ref())
			ADDQ(dim, i)
			INCQ(y)
			CMPQ(y, dim)
			JLT(loop.ref())
		})
		none := func(z *side) func() { return func() { TESTQ(z.escapes, z.escapes) } }
		leave(relation(none(sides[0]), none(sides[1])))
	})
	incomparable.here()
	leaveWith(0)
}
