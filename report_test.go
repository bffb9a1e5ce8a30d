package cocheck_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cocheck/cocheck"
)

func TestAReportHasTheGivenQueriesAndTheLog(t *testing.T) {
	m, err := cocheck.Load("examples/auction.yaml")
	require.NoError(t, err)
	var page, svg strings.Builder
	log := &cocheck.Log{Reader: strings.NewReader("time,agent,action\n"), At: "5"}
	require.NoError(t, m.Report(t.Context(), &page, cocheck.Contents{Queries: []string{"breached"}, Log: log}))
	assert.Contains(t, page.String(), "It can happen that the contract is breached.")
	assert.Contains(t, page.String(), "As of day 5 the contract is breached.")
	assert.NotContains(t, page.String(), "The seller can comply")
	require.ErrorContains(t, m.Report(t.Context(), &page, cocheck.Contents{Queries: []string{"breachd"}}), `did you mean "breached"?`)

	require.NoError(t, m.Draw(&svg))
	assert.Contains(t, svg.String(), ">upload_valid_information</text>")
}
