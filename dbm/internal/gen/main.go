// Command gen writes the vector kernels of package dbm, one instruction set a
// run. The functions of dbm's kernel_go.go are their specification.
//
// No kernel touches memory outside its operands. Where a length is no multiple
// of the vector's, the last vector overlaps the one before, which is harmless
// as every step is idempotent; operands shorter than a vector get a narrower
// one. Masked stores are slow on many processors with AVX2, and are not used there.
package main

import (
	"flag"
	"log"

	. "github.com/mmcloughlin/avo/build"
)

// A target is an instruction set.
type target struct {
	suffix string  // of its functions' names
	widths []width // narrowest first
}

func main() {
	set := flag.String("isa", "", "avx2 or avx512")
	flag.Parse()
	ConstraintExpr("amd64,!purego")
	var t target
	switch *set {
	case "avx2":
		t = target{"AVX2", []width{half, xmm, ymm}}
		ceilings(t)
		projectAVX2()
	case "avx512":
		t = target{"AVX512", []width{zmm}}
		projectAVX512()
	default:
		log.Fatalf("unknown instruction set %q", *set)
	}
	closure(t)
	tighten(t)
	pack(t)
	unpack(t)
	for _, e := range []entry{bound, packed} {
		includes(t, e)
		compare(t, e)
		simulation(t, e)
	}
	Generate()
}
