package uppaal

import (
	"slices"

	"github.com/cocheck/cocheck/internal/expr"
	"github.com/cocheck/cocheck/internal/network"
	"github.com/cocheck/cocheck/internal/source"
)

// warnOfMeta names the guards and invariants that read a meta variable which some
// edge writes. States that differ only there are one, so what they read is up to the search.
func (b *builder) warnOfMeta() {
	n := b.network
	if !slices.ContainsFunc(n.Variables, func(v network.Variable) bool { return v.Storage == network.Meta }) {
		return
	}
	spans, written := network.NewSpans(n), make([]bool, len(n.Variables))
	slots := func(address *expr.Expr, width int) (first, end int) {
		s := spans.Of(address)
		first = min(max(s.Min, 0), len(written))
		return first, max(first, min(s.Max+width, len(written)))
	}
	n.Walk(nil, func(e *expr.Expr) {
		if e.Op != expr.OpStore && e.Op != expr.OpCopy {
			return
		}
		width := 1
		if e.Op == expr.OpCopy {
			width = e.Value
		}
		for slot, end := slots(e.Args[0], width); slot < end; slot++ {
			written[slot] = n.Variables[slot].Storage == network.Meta
		}
	})
	var at source.Pos
	read := expr.DeepWalker(func(e *expr.Expr) {
		if e.Op != expr.OpLoad {
			return
		}
		first, end := slots(e.Args[0], 1)
		if i := slices.Index(written[first:end], true); i >= 0 {
			keepOnce(&b.warnings, source.Errorf(at, "a condition here reads %s, which is meta and so no part of the state; the verdicts may depend on the order of the search", n.Variables[first+i].Name))
		}
	})
	for i := range n.Processes {
		for _, l := range n.Processes[i].Locations {
			at = l.Pos
			read(l.Invariant)
		}
		for k := range n.Processes[i].Edges {
			e := &n.Processes[i].Edges[k]
			at = e.Pos
			read(e.Guard)
			read(e.Channel)
		}
	}
}
