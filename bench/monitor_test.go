package bench

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cocheck/cocheck"
)

// orders has an unknown, an election, a repetition and a reparation, so that
// each case has several readings.
const orders = `unit: hour
variables: {price: 0..100000}
contract:
  name: Order
  seq:
    - {name: Place, agent: buyer, permission: order}
    - name: Pay
      or:
        - {name: Card, agent: buyer, obligation: pay_by_card, within: 24h}
        - {name: Transfer, agent: buyer, obligation: transfer, within: 72h}
    - {name: Insure, agent: seller, obligation: insure, within: 24h, guard: price > 500}
    - name: Handling
      and:
        - name: Ship
          agent: seller
          obligation: {seq: [pack, ship]}
          within: 30h
          reparation: {name: Refund, agent: seller, obligation: refund_postage, within: 7 days}
        - {name: Track, agent: buyer, permission: track, within: 48h, repeat: Track}
    - {name: Confirm, agent: buyer, permission: confirm}
`

// orderLog gives ten entries for each case, with the cases interleaved.
func orderLog(cases int) []byte {
	acts := strings.Fields(`buyer,order buyer,transfer seller,insure buyer,track seller,pack
		buyer,track seller,ship buyer,track seller,refund_postage buyer,confirm`)
	random, clocks := rand.New(rand.NewPCG(1, 2)), make([]time.Duration, cases)
	start, log := time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC), bytes.NewBufferString("order,time,agent,action\n")
	for _, act := range acts {
		for i := range clocks {
			clocks[i] += time.Duration(random.Int64N(int64(12 * time.Hour)))
			fmt.Fprintf(log, "A-%d,%s,%s\n", i, start.Add(clocks[i]).Format(time.RFC3339), act)
		}
	}
	return log.Bytes()
}

// BenchmarkMonitor reads and judges logs of growing size on one worker. Its
// process-MB is the most that the process has held so far, the log's text included.
func BenchmarkMonitor(b *testing.B) {
	contract, err := cocheck.Read("orders.yaml", strings.NewReader(orders))
	require.NoError(b, err)
	for _, cases := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(10*cases, " entries"), func(b *testing.B) {
			log := orderLog(cases)
			for b.Loop() {
				judgement, err := contract.Monitor(b.Context(), cocheck.Log{Reader: bytes.NewReader(log), CaseColumn: "order"}, cocheck.Workers(1))
				require.NoError(b, err)
				require.Len(b, judgement.Cases, cases)
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "process-MB")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(10*cases*b.N), "ns/entry")
		})
	}
}
