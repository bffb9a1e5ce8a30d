package dbm

func closeAll(z Zone) closure                       { return closeGo(z) }
func tighten(z Zone, x, y Clock, b Bound) bool      { return tightenGo(z, x, y, b) }
func extrapolate(z Zone, lower, upper []int32) bool { return extrapolateGo(z, lower, upper) }
func project(z, src Zone, from []Clock) bool        { return projectGo(z, src, from) }
func includes(a, b []Bound) bool                    { return includesGo(a, b) }
func includesPacked(a, b []int16) bool              { return includesGo(a, b) }
func compare(a, b []Bound) Relation                 { return compareGo(a, b) }
func comparePacked(a, b []int16) Relation           { return compareGo(a, b) }
func pack(dst []int16, src []Bound) bool            { return packGo(dst, src) }
func unpack(dst []Bound, src []int16)               { unpackGo(dst, src) }

func simulates(a, b []Bound, lower, upper []int32) bool { return simulatesGo(a, b, lower, upper) }

func simulatesPacked(a, b []int16, lower, upper []int32) bool {
	return simulatesGo(a, b, lower, upper)
}
