package model

import (
	"fmt"
	"io"

	"github.com/cocheck/cocheck/internal/expr"
	"github.com/cocheck/cocheck/internal/network"
	"github.com/cocheck/cocheck/internal/network/dot"
	"github.com/cocheck/cocheck/internal/network/tchecker"
	"github.com/cocheck/cocheck/internal/query"
	"github.com/cocheck/cocheck/internal/translate"
)

// Targets lists the formats that Export writes.
var Targets = []string{"uppaal", "tchecker", "dot"}

// Export writes the model's network, with the questions as far as the target can
// hold them. It gives warnings about what the target cannot say.
func (m *Model) Export(w io.Writer, target string, questions []Question) (warnings []string, err error) {
	n, queries, err := m.standalone(questions)
	if err != nil {
		return nil, err
	}
	switch target {
	case "tchecker":
		var labels []*expr.Expr
		for _, q := range queries {
			if q.Form == query.Possibly {
				labels = append(labels, q.P)
			} else {
				warnings = append(warnings, fmt.Sprintf("%q is left out: only a reachability query can become a label", q.Text))
			}
		}
		return warnings, tchecker.Write(w, n, labels)
	case "dot":
		return nil, dot.Write(w, n)
	}
	return nil, fmt.Errorf("cannot export to %q", target)
}

// standalone gives the network and the queries as another tool is to read them.
func (m *Model) standalone(questions []Question) (*network.Network, []*query.Query, error) {
	queries := make([]*query.Query, len(questions))
	for i, q := range questions {
		queries[i] = q.Query
	}
	if m.Contract == nil {
		return m.Network, queries, nil
	}
	t, err := translate.Translate(m.Contract, translate.Options{All: true, Watch: translate.Symbols(queries...)})
	if err != nil {
		return nil, nil, err
	}
	for i, q := range queries {
		queries[i] = t.Standalone(q)
	}
	return t.Network, queries, nil
}
