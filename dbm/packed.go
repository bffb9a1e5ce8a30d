package dbm

import "math"

// MaxPacked is the largest magnitude of a constant in a Packed zone.
const MaxPacked = 16_382

const (
	packedInfinity = math.MaxInt16
	minPacked      = -2 * MaxPacked
	maxPacked      = 2*MaxPacked + 1
)

// A Packed is a zone that is not empty, stored in half the space: Dim()*Dim()
// entries of 16 bits. Equal zones have equal entries.
type Packed []int16

// Pack stores z in the first Dim()*Dim() entries of dst. It returns false, and
// leaves those entries undefined, if z is empty, has overflowed or has a
// constant beyond ±MaxPacked.
func (z Zone) Pack(dst Packed) bool {
	dst = dst[:len(z.m):len(dst)]
	return !z.marked() && pack(dst, z.m)
}

// Unpack makes z the zone in the first Dim()*Dim() entries of src.
func (z Zone) Unpack(src Packed) { unpack(z.m, src[:len(z.m):len(src)]) }

// Includes reports whether every valuation of o is in p.
func (p Packed) Includes(o Packed) bool {
	p.match(o)
	return includesPacked(p, o)
}

// Compare returns the relation of p to o, in one pass.
func (p Packed) Compare(o Packed) Relation {
	p.match(o)
	return comparePacked(p, o)
}

// Simulates is [Zone.Simulates] for packed zones of dimension len(lower).
func (p Packed) Simulates(o Packed, lower, upper []int32) bool {
	p.matchLU(o, lower, upper)
	return simulationPacked(p, o, lower, upper, Superset) != Incomparable
}

// CompareLU is [Zone.CompareLU] for packed zones of dimension len(lower).
func (p Packed) CompareLU(o Packed, lower, upper []int32) Relation {
	p.matchLU(o, lower, upper)
	return simulationPacked(p, o, lower, upper, Equal)
}

func (p Packed) matchLU(o Packed, lower, upper []int32) {
	p.match(o)
	if len(p) != len(lower)*len(lower) {
		panic("dbm: dimensions differ")
	}
	checkLU(len(lower), lower, upper)
}

func (p Packed) match(o Packed) {
	if len(p) != len(o) {
		panic("dbm: dimensions differ")
	}
}
