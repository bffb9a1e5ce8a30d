package dbm_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cocheck/cocheck/dbm"
)

// changes has each operation that changes a zone of dimension 4.
func changes() map[string]func(dbm.Zone) {
	limits, other := []int32{0, 5, dbm.NoBound, 1}, dbm.New(4)
	upper := []dbm.Bound{dbm.Infinity, dbm.LE(7), dbm.Infinity, dbm.LT(9)}
	other.Delay()
	return map[string]func(dbm.Zone){
		"Close":         func(z dbm.Zone) { z.Close() },
		"Constrain":     func(z dbm.Zone) { z.Constrain(1, 0, dbm.LE(3)) },
		"Delay":         dbm.Zone.Delay,
		"DelayWithin":   func(z dbm.Zone) { z.DelayWithin(upper) },
		"Past":          dbm.Zone.Past,
		"Free":          func(z dbm.Zone) { z.Free(2) },
		"Reset":         func(z dbm.Zone) { z.Reset(2, 0) },
		"Assign":        func(z dbm.Zone) { z.Assign(2, 1, 4) },
		"Intersect":     func(z dbm.Zone) { z.Intersect(other) },
		"ExtrapolateLU": func(z dbm.Zone) { z.ExtrapolateLU(limits, limits) },
	}
}

func empty() dbm.Zone {
	z := dbm.New(4)
	z.Constrain(1, 0, dbm.LTZero)
	return z
}

func overflowed() dbm.Zone {
	z := dbm.New(4)
	z.Reset(1, dbm.MaxEntry)
	z.Assign(1, 1, 1)
	return z
}

func TestEmptyAndOverflowedZonesStaySo(t *testing.T) {
	for name, change := range changes() {
		e, o := empty(), overflowed()
		change(e)
		change(o)
		assert.Equal(t, "false", e.String(), name)
		assert.Equal(t, "overflowed", o.String(), name)
	}
}

func TestOverflowPassesToZonesComputedFromIt(t *testing.T) {
	scratch := make([]dbm.Bound, 32)
	for name, derive := range map[string]func(z, o dbm.Zone){
		"Intersect": func(z, o dbm.Zone) { z.Intersect(o) },
		"Hull":      dbm.Zone.Hull,
		"Project":   func(z, o dbm.Zone) { z.Project(o, []dbm.Clock{0, 0, 3, 2}) },
		"Subtract":  func(z, o dbm.Zone) { z.Subtract(o, scratch, func(p dbm.Zone) bool { z.CopyFrom(p); return false }) },
	} {
		z := dbm.New(4)
		derive(z, overflowed())
		assert.True(t, z.Overflowed(), name)
	}
	assert.False(t, overflowed().Pack(make(dbm.Packed, 16)))
}

func TestEveryZoneIncludesTheEmptyOne(t *testing.T) {
	z, limits := dbm.New(4), make([]int32, 4)
	underEachKernel(func() {
		assert.True(t, z.Includes(empty()) && z.Simulates(empty(), limits, limits) && empty().Equal(empty()))
		assert.False(t, empty().Includes(z) || empty().Simulates(z, limits, limits))
		assert.Equal(t, dbm.Subset, empty().CompareLU(z, limits, limits))
		assert.Equal(t, dbm.Superset, z.Compare(empty()))
	})
}

func TestOperationsDoNotAllocate(t *testing.T) {
	z, other, p, limits := dbm.New(4), dbm.New(4), make(dbm.Packed, 16), make([]int32, 4)
	operations, scratch := changes(), make([]dbm.Bound, 32)
	operations["the rest"] = func(z dbm.Zone) {
		z.Subtract(other, scratch, func(piece dbm.Zone) bool { return piece.Pack(p) })
		z.CompareLU(other, limits, limits)
		p.CompareLU(p, limits, limits)
		z.Unpack(p)
		z.Project(other, []dbm.Clock{0, 2, 1, 0})
	}
	underEachKernel(func() {
		for name, operation := range operations {
			assert.Zero(t, testing.AllocsPerRun(10, func() { z.SetUniverse(); operation(z) }), name)
		}
	})
}

func TestMisuseIsCaughtBeforeAKernelRuns(t *testing.T) {
	z, limits, p := dbm.New(4), make([]int32, 4), make(dbm.Packed, 16)
	for name, misuse := range map[string]func(){
		"constant":      func() { dbm.LE(dbm.MaxEntry + 1) },
		"storage":       func() { dbm.View(4, make([]dbm.Bound, 15)) },
		"row":           func() { z.Constrain(4, 0, dbm.LTZero) },
		"column":        func() { z.Constrain(0, 4, dbm.LTZero) },
		"negative row":  func() { z.Constrain(-1, 3, dbm.LTZero) },
		"reference":     func() { z.Reset(0, 0) },
		"dimensions":    func() { z.Includes(dbm.New(3)) },
		"limits":        func() { z.Simulates(z, limits, limits[:3]) },
		"upper bounds":  func() { z.DelayWithin([]dbm.Bound{dbm.Infinity}) },
		"pack":          func() { z.Pack(p[:15]) },
		"unpack":        func() { z.Unpack(p[:15]) },
		"packed sizes":  func() { p.Compare(p[:9]) },
		"packed limits": func() { p[:9].CompareLU(p[:9], limits, limits) },
	} {
		assert.Panics(t, misuse, name)
	}
}

func TestBoundsAddAndNegate(t *testing.T) {
	sum, fits := dbm.LE(3).Add(dbm.LT(-5))
	assert.True(t, fits)
	assert.Equal(t, "<-2", sum.String())
	assert.Equal(t, "<=2", sum.Negate().String())
	_, fits = dbm.LE(dbm.MaxEntry).Add(dbm.LT(1))
	assert.False(t, fits)
}

// The assembler would encode these silently, and only a processor without AVX-512 would fail.
func TestAVX2KernelsUseNothingOfAVX512(t *testing.T) {
	text, err := os.ReadFile("avx2_amd64.s")
	require.NoError(t, err)
	assert.NotRegexp(t, `AVX512|\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b`, string(text))
}
