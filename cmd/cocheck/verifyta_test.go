package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// detour has a short, slow way to its goal, and a long, fast one.
const detour = `clock x; int[0,1] n;
process P() { state a, b, goal; init a; trans a -> goal { guard x >= 9; }, a -> b { guard x >= 2; assign n++; }, b -> goal {}; }
system P;`

func TestVerifytaPrintsItsLinesAndExitsZeroOnAnyVerdict(t *testing.T) {
	queries := put(t, "m.q", "E<> P.goal\n\nA[] n == 0\ninf{P.goal}: x, n\nsup: x")
	o := cocheck(t, "verifyta", "-qsC", "-o", "1", "-S2", put(t, "m.xta", detour), queries)
	at := " at " + queries
	assert.Equal(t, outcome{stdout: "\nVerifying formula 1" + at + ":1\n -- Formula is satisfied.\n" +
		"\nVerifying formula 2" + at + ":3\n -- Formula is NOT satisfied.\n" +
		"\nVerifying formula 3" + at + ":4\n -- Formula is satisfied.\nx >= 2\nn >= 0\n" +
		"\nVerifying formula 4" + at + ":5\n -- Formula is satisfied.\nx < inf\n"}, o)
}

func TestVerifytaGivesTheShortestAndTheFastestTrace(t *testing.T) {
	model := put(t, "m.xta", detour+" query { E<> P.goal }")
	o := cocheck(t, "verifyta", "-t1", "-u", model)
	assert.Regexp(t, `(?s)^Options for the verification:\n  Generating shortest trace.*Showing example trace.\n -- States stored : \d+ states`, o.stdout)
	assert.Equal(t, "State:\n( P.a )\nx=0 n=0\n\nDelay: 9\n\nState:\n( P.a )\nx=9 n=0\n\n"+
		"Transitions:\n  P.a->P.goal { x >= 9, tau, 1 }\n\nState:\n( P.goal )\nx=9 n=0\n\n", o.stderr)
	assert.Contains(t, cocheck(t, "verifyta", "-t", "2", model).stderr, "( P.goal )\nx=2 n=1\n")
}

func TestVerifytaFailsWhereItHasNoVerdict(t *testing.T) {
	model := put(t, "m.xta", detour)
	o := cocheck(t, "verifyta", model, put(t, "m.q", "Pr[<=1](<> P.b)\nE<> P.b"))
	assert.Equal(t, undecided, o.status)
	assert.Regexp(t, `(?s)is unknown: statistical.*formula 2.*is satisfied`, o.stdout)
	assert.Equal(t, aborted, cocheck(t, "verifyta", model, put(t, "m.q", "E<> P.c")).status)
	assert.Equal(t, aborted, cocheck(t, "verifyta", model, put(t, "m.q", "E<> 1 / n == 7")).status)
	for _, flag := range []string{"-A", "-Z", "-f", "-t3", "-o9"} {
		o := cocheck(t, "verifyta", flag, model)
		assert.Equal(t, refused, o.status, flag)
		assert.Empty(t, o.stdout)
	}
}

func TestAnExportWarnsOfARepeatThatTakesNoTime(t *testing.T) {
	export := func(window string) outcome {
		contract := put(t, "c.yaml", "contract: {name: Pay, agent: a, obligation: pay, repeat: Pay, within: 3"+window+"}")
		return cocheck(t, "export", contract, "--to", "uppaal", "-q", "E<> breached", "-q", "A<> breached")
	}
	o := export("")
	assert.Contains(t, o.stderr, "warning: Pay may repeat with no time passing")
	assert.Contains(t, o.stdout, "<comment>E&lt;&gt; breached</comment>")
	assert.Contains(t, o.stdout, "<comment>A&lt;&gt; breached\nWarning: Pay may repeat")
	o = export(", after: 1")
	assert.Empty(t, o.stderr)
	assert.NotContains(t, o.stdout, "Warning")
}
