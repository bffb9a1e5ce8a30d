//go:build !amd64 || purego

package dbm

func closeAll(z Zone) closure                  { return closeGo(z) }
func tighten(z Zone, x, y Clock, b Bound) bool { return tightenGo(z, x, y, b) }
func ceilings(z Zone, upper []Bound) bool      { return ceilingsGo(z, upper) }
func project(z, src Zone, from []Clock) bool   { return projectGo(z, src, from) }
func includes(a, b []Bound) bool               { return includesGo(a, b) }
func includesPacked(a, b []int16) bool         { return includesGo(a, b) }
func compare(a, b []Bound) Relation            { return compareGo(a, b) }
func comparePacked(a, b []int16) Relation      { return compareGo(a, b) }
func pack(dst []int16, src []Bound) bool       { return packGo(dst, src) }
func unpack(dst []Bound, src []int16)          { unpackGo(dst, src) }

func simulation(a, b []Bound, lower, upper []int32, asked Relation) Relation {
	return simulationGo(a, b, lower, upper, asked)
}

func simulationPacked(a, b []int16, lower, upper []int32, asked Relation) Relation {
	return simulationGo(a, b, lower, upper, asked)
}
