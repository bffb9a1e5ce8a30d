//go:build !unix

package dbm_test

import "testing"

func fenced(_ *testing.T, size int) []byte { return make([]byte, size) }
