package dbm_test

import (
	"fmt"

	"github.com/cocheck/cocheck/dbm"
)

// One step of a timed automaton: wait within the invariant x1 <= 5, take an
// edge with the guard x1 > 2 that resets x2, and wait again.
func Example() {
	const x1, x2 dbm.Clock = 1, 2
	z := dbm.New(3)
	z.Delay()
	z.Constrain(x1, 0, dbm.LE(5))
	z.Constrain(0, x1, dbm.LT(-2))
	z.Reset(x2, 0)
	fmt.Println(z)
	z.Delay()
	fmt.Println(z)
	fmt.Println(z.Intersects(x1, x2, dbm.LE(2)))
	// Output:
	// 2<x1<=5 && x2==0
	// 2<x1 && 2<x1-x2<=5
	// false
}

func ExampleZone_Subtract() {
	all, window := dbm.New(2), dbm.New(2)
	all.Delay()
	window.Reset(1, 3)
	window.DelayWithin([]dbm.Bound{dbm.Infinity, dbm.LT(7)})
	all.Subtract(window, make([]dbm.Bound, 2*2*2), func(piece dbm.Zone) bool {
		fmt.Println(piece)
		return true
	})
	// Output:
	// x1<3
	// 7<=x1
}
