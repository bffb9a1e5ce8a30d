package main

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// whole leaves out the half vector: no matrix but the smallest has under four entries.
func whole(widths []width) []width {
	return slices.DeleteFunc(slices.Clone(widths), func(w width) bool { return w == half })
}

// pack relies on saturation to turn Infinity into its packed form.
func pack(t target) {
	function("pack"+t.suffix, "func(dst *int16, src *int32, n int) bool")
	dst, src, n := argument("dst"), argument("src"), argument("n")
	byWidth(whole(t.widths), n, bound.size, func(w width) {
		least, most, i := w.zero(), w.zero(), zeroed()
		cover(i, n, w.lanes(), func() {
			v, out := w.load(at(src, i, bound.size)), at(dst, i, packed.size)
			VPMINSD(v, least, least)
			VPMAXSD(w.add(all(1), v), most, most) // Infinity wraps round, out of the way
			switch w {
			case zmm:
				words := YMM()
				VPMOVSDW(v, words)
				VMOVDQU(words, out)
			case ymm:
				high := XMM()
				VEXTRACTI128(Imm(1), v, high)
				VMOVDQU(xmm.apply(VPACKSSDW, high, v.AsX()), out)
			default:
				VMOVQ(xmm.apply(VPACKSSDW, v, v), out)
			}
		})
		beyond, result := w.zero(), zeroed()
		w.noteGreater(bound, beyond, most, all(maxPacked+1))
		w.noteGreater(bound, beyond, w.load(all(minPacked)), least)
		w.test(beyond, beyond)
		SETEQ(result.As8())
		leave(result)
	})
}

func unpack(t target) {
	function("unpack"+t.suffix, "func(dst *int32, src *int16, n int)")
	dst, src, n := argument("dst"), argument("src"), argument("n")
	byWidth(whole(t.widths), n, bound.size, func(w width) {
		i := zeroed()
		cover(i, n, w.lanes(), func() {
			v := w.widen(packed, at(src, i, packed.size))
			infinite := w.apply(VPSRLD, Imm(1), w.equal(all(packedInfinity), v))
			w.move(w.or(infinite, v), at(dst, i, bound.size))
		})
		VZEROUPPER()
		RET()
	})
}

// A projection permutes rows of up to two vectors.
type projection struct {
	dst, dim, src, srcDim, from reg.Register
	outOfRange                  label
}

func newProjection(suffix string) projection {
	function("project"+suffix, "func(dst *int32, dim int, src *int32, srcDim int, from *int32) bool")
	return projection{argument("dst"), argument("dim"), argument("src"), argument("srcDim"), argument("from"), newLabel("outOfRange")}
}

// rows runs body on each row of the source that is wanted, and its place in the strip.
func (p projection) rows(column reg.Register, body func(source, out Mem)) {
	i, out, loop := zeroed(), address(at(p.dst, column, bound.size)), newLabel("row")
	loop.here()
	x := GP64()
	MOVL(at(p.from, i, bound.size), x.As32())
	CMPQ(x, p.srcDim)
	JCC(p.outOfRange.ref())
	IMULQ(p.srcDim, x)
	body(at(p.src, x, bound.size), Mem{Base: out})
	LEAQ(at(out, p.dim, bound.size), out)
	INCQ(i)
	CMPQ(i, p.dim)
	JLT(loop.ref())
}

func projectAVX2() {
	ramp := GLOBL("ramp", RODATA|NOPTR)
	for i := range 2 * ymm.lanes() {
		DATA(4*i, U32(i))
	}
	p := newProjection("AVX2")
	count := ymm.spread(copyOf(p.srcDim))
	inside := [2]vector{ymm.apply(VPCMPGTD, ramp, count), ymm.apply(VPCMPGTD, ramp.Offset(int(ymm)), count)}
	byWidth([]width{half, xmm, ymm}, p.dim, bound.size, func(w width) {
		strips(w, p.dim, func(_ strip, column reg.Register) {
			from := w.load(at(p.from, column, bound.size)).AsY()
			high := ymm.apply(VPSLLD, Imm(28), from) // bit 3 as the sign
			p.rows(column, func(source, out Mem) {
				var halves [2]vector
				for j := range halves {
					row := YMM()
					VPMASKMOVD(source.Offset(j*int(ymm)), inside[j], row)
					halves[j] = ymm.apply(VPERMD, row, from)
				}
				VBLENDVPS(high, halves[1], halves[0], halves[0])
				if w == ymm {
					w.move(halves[0], out)
				} else {
					w.move(halves[0].AsX(), out)
				}
			})
		})
		leaveWith(1)
	})
	p.outOfRange.here()
	leaveWith(0)
}

func projectAVX512() {
	p := newProjection("AVX512")
	low, high := strip{zmm, firstLanes(p.srcDim)}, strip{zmm, K()}
	KSHIFTRD(Imm(16), low.inside, high.inside)
	permute := func(pick func(from vector, source Mem) vector) {
		strips(zmm, p.dim, func(s strip, column reg.Register) {
			from := s.read(bound, at(p.from, column, bound.size))
			p.rows(column, func(source, out Mem) { VMOVDQU32(pick(from, source), s.inside, out) })
		})
		leaveWith(1)
	}
	long := newLabel("long")
	CMPQ(p.srcDim, Imm(uint64(zmm.lanes())))
	JGT(long.ref())
	permute(func(from vector, source Mem) vector { return zmm.apply(VPERMD, low.read(bound, source), from) })
	long.here()
	permute(func(from vector, source Mem) vector {
		row := low.read(bound, source)
		VPERMT2D(high.read(bound, source.Offset(int(zmm))), from, row)
		return row
	})
	p.outOfRange.here()
	leaveWith(0)
}
