package query

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cocheck/cocheck/internal/expr"
	"github.com/cocheck/cocheck/internal/network"
)

// Whichever timer runs out first can ring. Their clocks can stand in 16! orders, of which a run meets one.
func TestDeadlockDoesNotTryEveryOrderOfTheClocks(t *testing.T) {
	n := &network.Network{Clocks: make([]network.Clock, 17)}
	for x := expr.Clock(1); x <= 16; x++ {
		n.Processes = append(n.Processes, network.Process{
			Initial:   []expr.Location{0},
			Locations: []network.Location{{Invariant: expr.CompareClock(x, expr.OpLe, 100+int(x))}},
			Edges:     []network.Edge{{Guard: expr.CompareClock(x, expr.OpGe, 100+int(x))}},
		})
	}
	p, err := network.Compile(n)
	require.NoError(t, err)
	result, err := Check(t.Context(), p, &Query{Form: Possibly, P: Deadlock().Value}, Options{})
	require.NoError(t, err)
	assert.Equal(t, Fails, result.Verdict)
}
