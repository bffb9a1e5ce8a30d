package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/pflag"

	"github.com/cocheck/cocheck/internal/budget"
	"github.com/cocheck/cocheck/internal/model"
	"github.com/cocheck/cocheck/internal/monitor"
	"github.com/cocheck/cocheck/internal/report"
)

func init() {
	register(&command{
		name: "report", order: 50, operands: "FILE [LOG]", least: 1, most: 2,
		summary: "write one HTML page with the verdicts, the findings, the diagram, the runs, and what a log leaves due",
		examples: []string{
			"cocheck report examples/sale.yaml -o sale.html",
			"cocheck report examples/cloud.yaml examples/cloud.csv --at 2027-02-05 -o cloud.html",
		},
		declare: declareReport,
	})
}

func declareReport(flags *pflag.FlagSet) action {
	output, asking, log, search := outputFlag(flags), askingFlags(flags), logFlags(flags), searchFlags(flags)
	flags.BoolVar(&search.NonZeno, "non-zeno", false, "in a model, count only runs in which time goes on without end")
	return func(ctx context.Context, a *app, operands []string) status {
		if slices.Equal(operands, []string{"-", "-"}) {
			return a.refuse(errors.New("cocheck: standard input can be read only once"))
		}
		for _, name := range []string{"at", "set", "columns", "case", "date-order", "timezone", "skip-bad-rows"} {
			if flags.Changed(name) && len(operands) == 1 {
				return a.misuse(find("report"), errors.New("--"+name+" needs a LOG"))
			}
		}
		queries, err := asking.read(a)
		if err != nil {
			return a.refuse(err)
		}
		return a.eachFile(ctx, operands[:1], search, func(ctx context.Context, j *job) (status, error) {
			r, total, err := j.report(ctx, queries, operands[1:], *log)
			if err != nil {
				return refused, err
			}
			return total.and(a.save(*output, []byte(r.HTML()), slices.Concat(operands, asking.files)...)), nil
		})
	}
}

// report gathers what check, lint and monitor would say, and the status that they come to.
func (j *job) report(ctx context.Context, asked queries, logs []string, o model.LogOptions) (r report.Report, total status, err error) {
	r.Model, o.Stories = j.model, true
	questions, err := asked.on(j.model)
	if err != nil {
		return r, refused, err
	}
	for _, path := range logs {
		r.Log, err = j.monitor(ctx, path, o)
		switch exceeded := new(budget.Exceeded); {
		case errors.As(err, &exceeded):
			r.Unjudged, total = exceeded.Reason, undecided
		case err != nil:
			return r, refused, err
		case r.Log.Worst() == monitor.Breached:
			total = surprised
		}
	}
	results, answered, err := j.answer(ctx, questions)
	if r.Results, total = results, total.and(answered); err != nil || j.model.Contract == nil {
		return r, total, err
	}
	if r.Lint, err = j.model.Lint(ctx, j.options); err != nil {
		return r, refused, err
	}
	return r, total.and(lintStatus(r.Lint)), nil
}
