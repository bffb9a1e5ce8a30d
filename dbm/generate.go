package dbm

//go:generate go run -C internal/gen . -isa avx2 -pkg dbm -out ../../avx2_amd64.s -stubs ../../avx2_amd64.go
//go:generate go run -C internal/gen . -isa avx512 -pkg dbm -out ../../avx512_amd64.s -stubs ../../avx512_amd64.go
