package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// order has a payment, and beside it as many bystanders as are asked for.
func order(t *testing.T, bystanders int) string {
	var text strings.Builder
	text.WriteString("unit: day\ncontract:\n  name: All\n  and:\n")
	for i := range bystanders {
		fmt.Fprintf(&text, "  - {name: Other%d, agent: a, obligation: other%d, within: 1}\n", i, i)
	}
	text.WriteString(`  - name: Order
    seq:
    - {name: Bill, agent: seller, obligation: bill, after: 1, within: 1}
    - {name: Pay, agent: buyer, obligation: pay, within: 3}
`)
	return put(t, "order.yaml", text.String())
}

func TestAFailedLeadsToMarksWhereItsPremiseHolds(t *testing.T) {
	for _, c := range []struct {
		name        string
		bystanders  int
		query, flag string
		when        string
	}{
		{"whole", 1, "active(Pay) --> satisfied(Pay)", "--no-reduce", "day 1"},
		{"slice", 1, "active(Pay) --> satisfied(Pay)", "--workers=1", "day 1"},
		{"between two units", 1, "active(Pay) and T > 2 and T < 3 --> satisfied(Pay)", "--workers=1", "during day 2"},
		{"summaries", 70, "active(Pay) --> complete or satisfied(Pay)", "--workers=1", "day 1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, q, _ := strings.Cut(c.query, " --> ")
			text := strings.Join(strings.Fields(cocheck(t, order(t, c.bystanders), "--query", c.query, c.flag).stdout), " ")
			assert.Contains(t, text, fmt.Sprintf("buyer must pay by day 4 %s here %s holds, and from here on %s never does day", c.when, p, q))
		})
	}
}

func TestTheCauseInAModelsTraceHasAnExactTimeAndAPlace(t *testing.T) {
	model := put(t, "m.tck", "system:s\nevent:e\nclock:1:x\nprocess:P\nlocation:P:a{initial:}\nlocation:P:b\nedge:P:a:b:e{provided:x==1}\n")
	args := []string{model, "--query", "P.b and x == 2 --> P.a"}
	assert.Contains(t, cocheck(t, args...).stdout, "P: a → b on e\n  time 2  here P.b and x == 2 holds, and from here on P.a never does\n")

	answer := decode[struct {
		Results []struct{ Cause map[string]float64 }
	}](t, cocheck(t, append(args, "--format", "json")...))
	require.Len(t, answer.Results, 1)
	assert.Equal(t, map[string]float64{"time": 2, "after": 2}, answer.Results[0].Cause)
}

func TestOneBreachExplainsWhyAContractNeverCompletes(t *testing.T) {
	text := cocheck(t, order(t, 70), "--query", "violated(Pay) --> complete").stdout
	assert.Contains(t, text, "Pay is violated")
	assert.NotContains(t, text, "Other")
}

// chain writes a contract with a long seq beside a rent that repeats. Each link holds two norms.
func chain(t *testing.T, most int) string {
	var text strings.Builder
	fmt.Fprintf(&text, `variables: {price: 0..1000000, n: {range: 0..%d, initial: 0}}
contract:
  name: All
  and:
  - {name: Rent, agent: a, obligation: rent, after: 28, within: 30, repeat: Rent, reparation: {name: Fee, agent: a, obligation: fee, within: 5}}
  - name: Chain
    seq:
`, most)
	for i := range 30 {
		fmt.Fprintf(&text, `    - name: Link%[1]d
      and:
      - {name: A%[1]d, agent: a, obligation: a%[1]d, within: 3, set: n = n + 1}
      - {name: B%[1]d, agent: a, obligation: b%[1]d, within: 4, guard: price > 1000}
`, i)
	}
	return put(t, "chain.yaml", text.String())
}

func TestLongContractsAreAnsweredInFewZones(t *testing.T) {
	path := chain(t, 30)
	for query, value := range map[string]int{
		"violated(Rent) --> repaired(Rent) or breached": 0,
		"sup: n":                       30,
		"inf{satisfied(B29)}: price":   1001,
		"sup{skipped(B29)}: price":     1000,
		"sup{active(B29)}: t_Link19":   9*4 + 5,
		"inf{violated(B29)}: t_Link19": 5,
	} {
		answer := decode[struct {
			Results []struct {
				Verdict string
				Value   int
				Stats   struct{ Visited int }
			}
		}](t, cocheck(t, path, "--query", query, "--format", "json", "--timeout", "1m")).Results[0]
		assert.Equal(t, "holds", answer.Verdict, query)
		assert.Equal(t, value, answer.Value, query)
		assert.Less(t, answer.Stats.Visited, 100_000, query)
	}
}

func TestACounterThatOverrunsAtTheEndOfALongChainIsAnError(t *testing.T) {
	assert.Contains(t, cocheck(t, chain(t, 29), "--query", "active(Rent)", "--timeout", "1m").stderr, "n would be 30")
}

func TestManyLikeRoundsOfARunAreCounted(t *testing.T) {
	path := put(t, "rent.yaml", "contract: {name: Rent, agent: tenant, obligation: pay, after: 10, within: 10, repeat: Rent}\n")
	args := []string{path, "--query", "active(Rent) and T == 1005"}
	assert.Equal(t, `✓ active(Rent) and T == 1005 can happen

  time 0     Rent starts: tenant must pay from time 10 and by time 10
  time 10    tenant does pay: Rent is satisfied
  time 10    Rent goes round again
  … and so on: 98 more rounds like the last 3 lines
  time 990   Rent starts: tenant must pay from time 1000 and by time 1000
  time 1000  tenant does pay: Rent is satisfied
  time 1000  Rent goes round again
  time 1000  Rent starts: tenant must pay from time 1010 and by time 1010
  time 1005  nothing more has happened
`, cocheck(t, args...).stdout)
	assert.Equal(t, 100, strings.Count(cocheck(t, append(args, "--verbose")...).stdout, "goes round again"))
}

func TestAnAtomThatItsClauseRulesOutIsWarnedOf(t *testing.T) {
	path := order(t, 0)
	got := cocheck(t, path, "--query", "A[] not violated(Order)")
	assert.Equal(t, expected, got.status)
	assert.Contains(t, got.stderr, "warning: violated(Order) is never true: a group is not violated")
	assert.Contains(t, cocheck(t, path, "--query", "active(Pay) --> exercised(Pay)").stderr, "exercised(Pay) is never true")
	assert.Empty(t, cocheck(t, path, "--query", "violated(Pay) or satisfied(Order)").stderr)
}
