package dbm

// The kernels add in 32 bits, which is safe only for narrow bounds. On meeting
// any other they give up, having only tightened entries to what the zone
// implies, and the functions here redo the work in 64 bits.

// narrowLimit is above every bound up to MaxConstant, yet the sum of three
// bounds below it stays within MaxEntry.
const narrowLimit = 1 << 29

func narrow(b Bound) bool { return uint32(b+narrowLimit) < 2*narrowLimit }

// closeWide passes over a sum that is too large, since a shorter path may yet
// be found. If none is, a second round meets that sum again.
func (z Zone) closeWide() {
	for range 2 {
		fits := true
		for k := range Clock(z.dim) {
			if z.At(k, k) < LEZero {
				z.m[0] = emptyMark
				return
			}
			fits = z.relaxWide(k, k, LEZero) && fits
		}
		if fits {
			return
		}
	}
	z.setOverflowed()
}

func (z Zone) tightenWide(x, y Clock, b Bound) {
	if !z.relaxWide(x, y, b) {
		z.setOverflowed()
	}
}

// relaxWide shortens every path by way of an edge b from x to y, and reports
// whether each shorter one was in range. It leaves out those that were not.
func (z Zone) relaxWide(x, y Clock, b Bound) bool {
	fits := true
	onward := z.row(y)
	for i := range Clock(z.dim) {
		row := z.row(i)
		if row[x] == Infinity {
			continue
		}
		toY := wideSum(int64(row[x]), int64(b))
		for j, next := range onward {
			switch sum := wideSum(toY, int64(next)); {
			case next == Infinity || row[j] != Infinity && sum >= int64(row[j]):
			case inRange(sum):
				row[j] = Bound(sum)
			default:
				fits = false
			}
		}
	}
	return fits
}
