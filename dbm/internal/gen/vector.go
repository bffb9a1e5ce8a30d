package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat constants of package dbm, whose tests hold the two together.
const (
	infinity       = math.MaxInt32
	narrowLimit    = 1 << 29
	packedInfinity = math.MaxInt16
	minPacked      = -2 * 16_382
	maxPacked      = 2*16_382 + 1
)

// An entry is a kind of matrix entry.
type entry struct {
	suffix, goType string
	size           int
}

var (
	bound  = entry{"", "int32", 4}
	packed = entry{"Packed", "int16", 2}
)

// A width is the size of a vector in bytes. Its methods hide the differences
// between AVX2 and AVX-512, and work on lanes of 32 bits.
type width int

const (
	half width = 8 // the low half of an XMM register, loaded with zeros above
	xmm  width = 16
	ymm  width = 32
	zmm  width = 64
)

type vector = reg.VecVirtual

func (w width) lanes() int { return int(w) / 4 }

func (w width) vector() vector {
	switch w {
	case zmm:
		return ZMM()
	case ymm:
		return YMM()
	}
	return XMM()
}

var constants = map[int32]Mem{}

// all gives a vector in memory, of any width, with c in each lane.
func all(c int32) Mem {
	if _, ok := constants[c]; !ok {
		constants[c] = GLOBL(fmt.Sprintf("all%08x", uint32(c)), RODATA|NOPTR)
		for offset := 0; offset < int(zmm); offset += 8 {
			DATA(offset, U64(uint64(uint32(c))*(1<<32+1)))
		}
	}
	return constants[c]
}

func (w width) move(from, to Op) {
	switch w {
	case 4:
		VMOVD(from, to)
	case half:
		VMOVQ(from, to)
	case zmm:
		VMOVDQU32(from, to)
	default:
		VMOVDQU(from, to)
	}
}

func (w width) load(m Mem) vector {
	v := w.vector()
	w.move(m, v)
	return v
}

// operand gives m in a form that an instruction reads no more than w bytes of.
func (w width) operand(m Mem) Op {
	if w == half {
		return w.load(m)
	}
	return m
}

// widen loads a lane from each entry.
func (w width) widen(e entry, m Mem) vector {
	switch {
	case e == bound:
		return w.load(m)
	case w == half:
		return w.apply(VPMOVSXWD, (w / 2).load(m))
	}
	return w.apply(VPMOVSXWD, m)
}

// apply emits an instruction whose result goes to a new register.
func (w width) apply(instruction func(...Op), operands ...Op) vector {
	v := w.vector()
	instruction(append(operands, v)...)
	return v
}

func (w width) broadcast(m Op) vector { return w.apply(VPBROADCASTD, m) }

func (w width) spread(r reg.GPVirtual) vector {
	x := XMM()
	VMOVD(r.As32(), x)
	return w.broadcast(x)
}

func (w width) zero() vector {
	v := w.vector()
	VPXOR(v.AsX(), v.AsX(), v.AsX())
	return v
}

func (w width) bitwise(avx2 func(a, b, c Op), avx512 func(...Op), a, b Op) vector {
	if w == zmm {
		return w.apply(avx512, a, b)
	}
	v := w.vector()
	avx2(a, b, v)
	return v
}

func (w width) and(a Op, b vector) vector     { return w.bitwise(VPAND, VPANDD, a, b) }
func (w width) or(a Op, b vector) vector      { return w.bitwise(VPOR, VPORD, a, b) }
func (w width) without(a Op, b vector) vector { return w.bitwise(VPANDN, VPANDND, a, b) }
func (w width) add(a Op, b vector) vector     { return w.apply(VPADDD, a, b) }
func (w width) min(a Op, b vector) vector     { return w.apply(VPMINSD, a, b) }

// equal gives ones in the lanes where a and b are equal, and zeros elsewhere.
func (w width) equal(a Op, b vector) vector {
	if w != zmm {
		return w.apply(VPCMPEQD, a, b)
	}
	k, v := K(), ZMM()
	VPCMPEQD(a, b, k)
	VPMOVM2D(k, v)
	return v
}

// noteGreater makes seen non-zero if an entry of a is greater than that of b.
func (w width) noteGreater(e entry, seen, a vector, b Op) {
	greater, least := VPCMPGTD, VPMINSD
	if e == packed {
		greater, least = VPCMPGTW, VPMINSW
	}
	if w == zmm {
		const orOfXor = 0xf6
		VPTERNLOGD(Imm(orOfXor), w.apply(least, b, a), a, seen)
	} else {
		VPOR(w.apply(greater, b, a), seen, seen)
	}
}

// test sets the zero flag if a and b have no bit in common.
func (w width) test(a Op, b vector) {
	if w != zmm {
		VPTEST(a, b)
		return
	}
	k := K()
	VPTESTMD(a, b, k)
	KORTESTW(k, k)
}

// least gives the least lane of v, in the first lane.
func (w width) least(v vector) vector {
	if w == ymm {
		high := XMM()
		VEXTRACTI128(Imm(1), v, high)
		v = xmm.min(v.AsX(), high)
	}
	if w >= xmm {
		v = xmm.min(xmm.apply(VPSHUFD, Imm(0b1110), v), v)
	}
	return xmm.min(xmm.apply(VPSHUFD, Imm(0b01), v), v)
}
