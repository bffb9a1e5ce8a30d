package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The values of dbm's type closure.
const (
	closed = iota
	negativeCycle
	tooWide
)

// stripVectors is how many vectors of a row are relaxed at once. Each takes
// three of AVX2's sixteen registers.
const stripVectors = 4

// An addend is a vector of bounds made ready for sums: its sum with a finite f
// is base + f&keep. An infinite lane keeps nothing of f, so it stays infinite.
type addend struct{ base, keep vector }

func (w width) sum(a addend, f vector) vector { return w.add(a.base, w.and(a.keep, f)) }

// excess gives lanes with a top bit or two set where v is finite but not narrow.
func (w width) excess(v, infinite vector) vector {
	return w.without(w.add(all(narrowLimit), v), infinite)
}

func (w width) jumpIfWide(excess vector, wide label) {
	w.test(all(-2*narrowLimit), excess)
	JNZ(wide.ref())
}

// addend loads bounds, and adds an edge's bound to them if there is one.
func (w width) addend(m Mem, e *edge, wide label) addend {
	v := w.load(m)
	infinite := w.equal(all(infinity), v)
	w.jumpIfWide(w.excess(v, infinite), wide)
	a := addend{
		base: w.and(w.or(all(^1), infinite), v),
		keep: w.without(w.or(all(^1), v), infinite),
	}
	if e != nil {
		a.base = w.add(w.without(w.spread(e.base), infinite), a.base)
		a.keep = w.and(w.spread(e.keep), a.keep)
	}
	return a
}

// An edge is a new constraint: its bound as an addend, and the offset of the
// column that it leads to from the column that it leaves.
type edge struct {
	base, keep reg.GPVirtual
	span       reg.Register
}

// A sweep shortens the paths of every row by way of one column and one row,
// neither of which it changes. All offsets are in bytes.
type sweep struct {
	m, stride, end reg.Register
	column, onward reg.Register // an offset and an address
	edge           *edge        // between the two, if any
	wide           label
}

func newSweep() (s sweep, dim reg.Register) {
	s.m, dim = argument("m"), argument("dim")
	s.stride = copyOf(dim)
	SHLQ(Imm(2), s.stride)
	s.end = copyOf(s.stride)
	IMULQ(dim, s.end)
	ADDQ(s.m, s.end)
	s.wide = newLabel("wide")
	return s, dim
}

// emit sweeps strips of columns, so that the onward row stays in registers.
func (s sweep) emit(w width) {
	most := stripVectors
	if w < ymm {
		most = 2 // a longer row has a wider vector
	}
	start := zeroed()
	next, done := newLabel("strip"), newLabel("swept")
	next.here()
	left := copyOf(s.stride)
	SUBQ(start, left)
	for n := 1; n < most; n++ {
		longer := newLabel("longer")
		CMPQ(left, U32(n*int(w)))
		JGT(longer.ref())
		s.strip(w, n, start, left)
		JMP(done.ref())
		longer.here()
	}
	s.strip(w, most, start, left)
	if most == stripVectors {
		ADDQ(U32(most*int(w)), start)
		CMPQ(start, s.stride)
		JLT(next.ref())
	}
	done.here()
}

// strip relaxes n vectors of each row from start on, of which left bytes are in the row.
func (s sweep) strip(w width, n int, start, left reg.Register) {
	last := GP64()
	MOVQ(U32(n*int(w)), last)
	lower(last, left)
	place := func(row reg.Register, j int) Mem {
		if j == n-1 {
			return at(row, last, 1).Offset(-int(w))
		}
		return Mem{Base: row, Disp: j * int(w)}
	}
	onward := make([]addend, n)
	row := address(at(s.onward, start, 1))
	for j := range onward {
		onward[j] = w.addend(place(row, j), s.edge, s.wide)
	}

	LEAQ(at(s.m, start, 1), row)
	first := address(at(s.m, s.column, 1))
	loop, skip, rare, done := newLabel("row"), newLabel("skip"), newLabel("rare"), newLabel("done")
	advance := func() {
		ADDQ(s.stride, row)
		ADDQ(s.stride, first)
		CMPQ(first, s.end)
		JCS(loop.ref())
	}
	loop.here()
	f := GP32()
	MOVL(Mem{Base: first}, f)
	ADDL(U32(narrowLimit), f)
	CMPL(f, U32(2*narrowLimit))
	JCC(rare.ref())
	// A short row is relaxed in less time than a wrong guess at this branch takes.
	if s.edge != nil && n*w.lanes() > 16 {
		MOVL(Mem{Base: first}, f)
		ANDL(s.edge.keep.As32(), f)
		ADDL(s.edge.base.As32(), f)
		// An earlier strip may have made the two equal.
		CMPL(f, at(first, s.edge.span, 1))
		JGT(skip.ref())
	}
	leg := w.broadcast(Mem{Base: first})
	// Every load comes before the stores, which it might overlap and wait for.
	shortest := make([]vector, n)
	for j := range shortest {
		shortest[j] = w.min(w.operand(place(row, j)), w.sum(onward[j], leg))
	}
	for j, v := range shortest {
		w.move(v, place(row, j))
	}
	skip.here()
	advance()
	JMP(done.ref())
	rare.here()
	CMPL(Mem{Base: first}, U32(infinity))
	JNE(s.wide.ref())
	advance()
	done.here()
}

func closure(t target) {
	function("close"+t.suffix, "func(m *int32, dim int) uint8")
	s, dim := newSweep()
	s.column, s.onward = zeroed(), copyOf(s.m)
	negative := newLabel("negative")
	byWidth(t.widths, dim, bound.size, func(w width) {
		pivot := newLabel("pivot")
		pivot.here()
		CMPL(at(s.onward, s.column, 1), Imm(0))
		JLE(negative.ref())
		s.emit(w)
		ADDQ(Imm(4), s.column)
		ADDQ(s.stride, s.onward)
		CMPQ(s.onward, s.end)
		JCS(pivot.ref())
		leaveWith(closed)
	})
	negative.here()
	leaveWith(negativeCycle)
	s.wide.here()
	leaveWith(tooWide)
}

func tighten(t target) {
	function("tighten"+t.suffix, "func(m *int32, dim, x, y int, b int32) bool")
	s, dim := newSweep()
	s.column, s.onward = argument("x"), argument("y")
	s.edge = &edge{base: GP64(), keep: GP64(), span: copyOf(s.onward)}
	SUBQ(s.column, s.edge.span)
	SHLQ(Imm(2), s.edge.span)
	SHLQ(Imm(2), s.column)
	IMULQ(s.stride, s.onward)
	ADDQ(s.m, s.onward)
	Load(Param("b"), s.edge.base.As32())
	MOVL(s.edge.base.As32(), s.edge.keep.As32())
	ANDL(I8(^1), s.edge.base.As32())
	ORL(I8(^1), s.edge.keep.As32())
	byWidth(t.widths, dim, bound.size, func(w width) {
		s.emit(w)
		leaveWith(1)
	})
	s.wide.here()
	leaveWith(0)
}

// ceilings takes rows of up to two vectors.
func ceilings(t target) {
	function("ceilings"+t.suffix, "func(m *int32, dim int, upper *int32) bool")
	s, dim := newSweep()
	upper, row := argument("upper"), address(at(s.m, s.stride, 1))
	byWidth(t.widths, dim, bound.size, func(w width) {
		ends := func(row reg.Register) []Mem {
			return []Mem{{Base: row}, at(row, s.stride, 1).Offset(-int(w))}
		}
		var limits []addend
		for _, m := range ends(upper) {
			limits = append(limits, w.addend(m, nil, s.wide))
		}
		excess := w.zero()
		loop := newLabel("row")
		loop.here()
		var sums []vector
		for j, m := range ends(row) {
			v := w.load(m)
			infinite := w.equal(all(infinity), v)
			VPOR(w.excess(v, infinite), excess, excess)
			sum := w.sum(limits[j], v)
			VBLENDVPS(infinite, v, sum, sum)
			sums = append(sums, sum)
		}
		VMOVD(w.least(w.min(sums[0], sums[1])), Mem{Base: row})
		ADDQ(s.stride, row)
		CMPQ(row, s.end)
		JCS(loop.ref())
		w.jumpIfWide(excess, s.wide)
		leaveWith(1)
	})
	s.wide.here()
	leaveWith(0)
}
