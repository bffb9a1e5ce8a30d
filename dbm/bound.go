package dbm

import (
	"math"
	"strconv"
)

const (
	// MaxConstant is the largest magnitude that a model's constraints, resets
	// and extrapolation bounds should have. It leaves room for a deadline of
	// 250,000,000, which is missed one unit later.
	MaxConstant = 250_000_001

	// MaxEntry is the largest magnitude of a finite Bound's constant.
	MaxEntry = 4 * MaxConstant
)

// A Bound is "< c" or "<= c", stored as 2c and 2c+1, or Infinity. Bounds
// compare as integers: the smaller is the tighter.
type Bound int32

// Common bounds.
const (
	LTZero   Bound = 0             // < 0
	LEZero   Bound = 1             // <= 0
	Infinity Bound = math.MaxInt32 // no bound
)

const (
	minBound = -2 * MaxEntry
	maxBound = 2*MaxEntry + 1
)

// LT returns the bound "< c". It panics if c is beyond ±MaxEntry.
func LT(c int) Bound {
	if c < -MaxEntry || c > MaxEntry {
		panic("dbm: constant beyond MaxEntry")
	}
	return Bound(2 * c)
}

// LE returns the bound "<= c". It panics if c is beyond ±MaxEntry.
func LE(c int) Bound { return LT(c) + 1 }

// Constant returns the c of a finite bound.
func (b Bound) Constant() int { return int(b >> 1) }

// Strict reports whether a finite bound excludes its constant.
func (b Bound) Strict() bool { return b&1 == 0 }

// Negate returns the bound on y - x that holds exactly when the finite bound
// b on x - y does not.
func (b Bound) Negate() Bound { return 1 - b }

// Add returns the bound on a sum whose terms are bounded by b and c. If its
// constant is beyond ±MaxEntry, Add returns Infinity and false.
func (b Bound) Add(c Bound) (Bound, bool) {
	if b == Infinity || c == Infinity {
		return Infinity, true
	}
	if s := wideSum(int64(b), int64(c)); inRange(s) {
		return Bound(s), true
	}
	return Infinity, false
}

// String returns "<c", "<=c" or "<inf".
func (b Bound) String() string {
	switch {
	case b == Infinity:
		return "<inf"
	case b.Strict():
		return "<" + strconv.Itoa(b.Constant())
	}
	return "<=" + strconv.Itoa(b.Constant())
}

// wideSum adds two finite bounds: the sum is weak only if both are.
func wideSum(a, b int64) int64 { return a + b - (a|b)&1 }

func inRange(b int64) bool { return minBound <= b && b <= maxBound }
