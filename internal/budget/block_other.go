//go:build !linux

package budget

func mapBlock(words int) (Block, error) { return Block{Words: make([]uint64, words)}, nil }

func unmap([]byte) {}
