package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const lateFee = "contract: {name: Pay, agent: a, obligation: pay, within: 3}"

func TestAReportHasTheStatusOfItsQueriesAndItsLog(t *testing.T) {
	contract, log := put(t, "c.yaml", lateFee), put(t, "log.csv", "time,agent,action\n")
	for _, c := range []struct {
		args []string
		want status
	}{
		{nil, expected}, {[]string{"-q", "A[] compliant"}, surprised}, {[]string{log, "--at", "3"}, expected}, {[]string{log, "--at", "4"}, surprised},
		{[]string{"--at", "4"}, refused}, {[]string{"-q", "nonsense"}, refused},
	} {
		o := cocheck(t, append([]string{"report", contract}, c.args...)...)
		assert.Equal(t, c.want, o.status, c.args)
		assert.Equal(t, c.want == refused, o.stdout == "", c.args)
	}
}

func TestAReportOrADrawingNeverReplacesAnInput(t *testing.T) {
	contract, log := put(t, "c.yaml", lateFee), put(t, "log.csv", "time,agent,action\n")
	assert.Equal(t, refused, cocheck(t, "draw", contract, "-o", contract).status)
	assert.Equal(t, refused, cocheck(t, "report", contract, log, "--at", "1", "-o", log).status)
	for path, want := range map[string]string{contract: lateFee, log: "time,agent,action\n"} {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, want, string(text))
	}
}

func TestAReportTakesAFileOfQueriesAndWarnsAsCheckDoes(t *testing.T) {
	queries := put(t, "a.q", "A[] not violated(Check_Item)")
	o := cocheck(t, "report", auction, queries)
	assert.Equal(t, expected, o.status)
	assert.Contains(t, o.stderr, "is never true")
	assert.Equal(t, cocheck(t, auction, queries).stderr, o.stderr)
}
