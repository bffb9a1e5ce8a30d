package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/tidwall/gjson"
)

const (
	hopeless = "contract: {name: Ping, agent: p, obligation: ping, within: 0, repeat: Ping}"
	endless  = "contract: {name: Pay, agent: p, obligation: pay}"
	runaway  = "variables: {n: {range: 0..1, initial: 0}}\ncontract: {name: Up, agent: p, permission: up, set: n = n + 1, repeat: Up}"
)

func TestAContractWithNoQueriesIsLintedAndOnlyErrorsFail(t *testing.T) {
	for text, want := range map[string]status{hopeless: surprised, endless: expected} {
		path := put(t, "c.yaml", text)
		o := cocheck(t, path)
		assert.Equal(t, want, o.status)
		assert.Equal(t, cocheck(t, "lint", path), o)
	}
}

func TestOneSARIFLogHoldsEveryFileThatCouldBeRead(t *testing.T) {
	o := cocheck(t, "lint", put(t, "a.yaml", hopeless), put(t, "b.yaml", "contract: 3"), put(t, "c.yaml", endless), "--format", "sarif")
	assert.Equal(t, refused, o.status)
	assert.True(t, gjson.Valid(o.stdout))
	assert.Equal(t, `["cannot-comply","no-deadline"]`, gjson.Get(o.stdout, "runs.0.results.#.ruleId").Raw)
	assert.Equal(t, "false", gjson.Get(o.stdout, "runs.0.invocations.0.executionSuccessful").Raw)
}

func TestAValueOutOfRangeIsAFindingOfTheLintAndRefusesOutcomes(t *testing.T) {
	path := put(t, "c.yaml", runaway)
	assert.Equal(t, surprised, cocheck(t, "lint", path).status)
	o := cocheck(t, "outcomes", path)
	assert.Equal(t, refused, o.status)
	assert.Empty(t, o.stdout)
	assert.Contains(t, o.stderr, "p does up")
}

func TestATimeLimitLeavesTheAnalysesUndecided(t *testing.T) {
	for _, command := range []string{"lint", "outcomes"} {
		o := cocheck(t, command, put(t, "c.yaml", hopeless), "--timeout", "1ns")
		assert.Equal(t, undecided, o.status)
		assert.Contains(t, o.stdout, "the time limit was reached")
	}
}
