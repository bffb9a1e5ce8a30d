package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var labels int

// A label is a place to jump to, unique in the file.
type label string

func newLabel(name string) label {
	labels++
	return label(fmt.Sprintf("%s%d", name, labels))
}

func (l label) here()   { Label(string(l)) }
func (l label) ref() Op { return LabelRef(l) }

func function(name, signature string) {
	labels = 0
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

func argument(name string) reg.Register { return Load(Param(name), GP64()) }

func copyOf(r reg.Register) reg.GPVirtual {
	c := GP64()
	MOVQ(r, c)
	return c
}

func zeroed() reg.GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func address(m Mem) reg.GPVirtual {
	r := GP64()
	LEAQ(m, r)
	return r
}

func at(base, index reg.Register, scale int) Mem {
	return Mem{Base: base, Index: index, Scale: uint8(scale)}
}

// lower sets r to limit if that is less.
func lower(r, limit reg.Register) {
	CMPQ(r, limit)
	CMOVQGT(limit, r)
}

// leave returns the low byte of r.
func leave(r reg.GPVirtual) {
	Store(r.As8(), ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// leaveWith returns a constant.
func leaveWith(result uint32) {
	r := GP64()
	MOVL(U32(result), r.As32())
	leave(r)
}

// byWidth emits body, which must return, once for each width, and runs the
// widest that n entries of the given size fill. They fill the narrowest.
func byWidth(widths []width, n reg.Register, size int, body func(width)) {
	for i, w := range widths {
		if i == len(widths)-1 {
			body(w)
			return
		}
		wider := newLabel("wider")
		CMPQ(n, Imm(uint64(int(widths[i+1])/size)))
		JGE(wider.ref())
		body(w)
		wider.here()
	}
}

// cover runs body at indices from i on, a step apart but for the last, so that
// steps from them reach exactly to n. Both i and step are at most n.
func cover(i, n reg.Register, step int, body func()) {
	last := address(Mem{Base: n, Disp: -step})
	loop, done := newLabel("step"), newLabel("covered")
	loop.here()
	lower(i, last)
	body()
	CMPQ(i, last)
	JEQ(done.ref())
	ADDQ(Imm(uint64(step)), i)
	JMP(loop.ref())
	done.here()
}

// firstLanes gives the mask of the first n of 32 lanes, for n from 0 to 255.
func firstLanes(n reg.Register) reg.Register {
	bits, k := GP64(), K()
	MOVQ(I32(-1), bits)
	BZHIQ(n, bits, bits)
	KMOVD(bits.As32(), k)
	return k
}
