package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// unrolled is how many vectors are compared between two looks at the result.
const unrolled = 4

// scan passes step the vectors of the arguments a and b, each of n entries, and
// now and then lets check leave early.
func scan(w width, e entry, n reg.Register, step func(a, b Mem), check func()) {
	a, b, i := argument("a"), argument("b"), zeroed()
	count := int(w) / e.size
	vectors := func(k int) {
		for j := range k {
			step(at(a, i, e.size).Offset(j*int(w)), at(b, i, e.size).Offset(j*int(w)))
		}
	}
	short, done := newLabel("short"), newLabel("scanned")
	if w >= ymm {
		last, loop := address(Mem{Base: n, Disp: -unrolled * count}), newLabel("block")
		TESTQ(last, last)
		JLT(short.ref())
		loop.here()
		vectors(unrolled)
		check()
		ADDQ(U32(unrolled*count), i)
		CMPQ(i, last)
		JLE(loop.ref())
		CMPQ(i, n)
		JEQ(done.ref())
	}
	short.here()
	cover(i, n, count, func() { vectors(1) })
	done.here()
}

func includes(t target, e entry) {
	function("includes"+e.suffix+t.suffix, fmt.Sprintf("func(a, b *%s, n int) bool", e.goType))
	n, outside := argument("n"), newLabel("outside")
	byWidth(t.widths, n, e.size, func(w width) {
		looser := w.zero()
		check := func() {
			w.test(looser, looser)
			JNZ(outside.ref())
			// It is zero already, but this way the next block need not wait for this one.
			VPXOR(looser.AsX(), looser.AsX(), looser.AsX())
		}
		scan(w, e, n, func(a, b Mem) { w.noteGreater(e, looser, w.load(b), w.operand(a)) }, check)
		result := zeroed()
		w.test(looser, looser)
		SETEQ(result.As8())
		leave(result)
	})
	outside.here()
	leaveWith(0)
}

// relation gives dbm's Relation from two tests, each of which sets the zero
// flag if its inclusion holds.
func relation(subset, superset func()) reg.GPVirtual {
	low, high := zeroed(), zeroed()
	subset()
	SETEQ(low.As8())
	superset()
	SETEQ(high.As8())
	return address(at(low, high, 2))
}

func compare(t target, e entry) {
	function("compare"+e.suffix+t.suffix, fmt.Sprintf("func(a, b *%s, n int) uint8", e.goType))
	n, incomparable := argument("n"), newLabel("incomparable")
	byWidth(t.widths, n, e.size, func(w width) {
		above, below := w.zero(), w.zero()
		soFar := func() reg.GPVirtual {
			return relation(func() { w.test(above, above) }, func() { w.test(below, below) })
		}
		scan(w, e, n, func(a, b Mem) {
			va, vb := w.load(a), w.load(b)
			w.noteGreater(e, above, va, vb)
			w.noteGreater(e, below, vb, va)
		}, func() {
			r := soFar()
			TESTQ(r, r)
			JZ(incomparable.ref())
		})
		leave(soFar())
	})
	incomparable.here()
	leaveWith(0)
}
