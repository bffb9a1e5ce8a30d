package cocheck_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cocheck/cocheck"
)

func TestAResultHasTheUnknownsOfItsRunAndTheWarningsOnItsQuery(t *testing.T) {
	sale, err := cocheck.Load("examples/sale.yaml")
	require.NoError(t, err)
	result, err := sale.Check(t.Context(), "price == 1001 or violated(Settlement)")
	require.NoError(t, err)
	assert.Equal(t, map[string]int{"price": 1001}, result.Unknowns)
	require.Len(t, result.Warnings, 1)
	assert.Contains(t, result.Warnings[0], "violated(Settlement) is never true")
}

func TestAModelHasTheWarningsOnItsFile(t *testing.T) {
	m, err := cocheck.Read("m.tck", strings.NewReader("system:s\nclock:1:x\nprocess:P\nlocation:P:l{initial: : invariant: x < 0}\n"))
	require.NoError(t, err)
	require.Len(t, m.Warnings(), 1)
	assert.Contains(t, m.Warnings()[0], "m.tck:4:")
}
