package monitor

import (
	"time"

	"github.com/cocheck/cocheck/internal/contract"
)

// A Record is a report as programs read it. Times are values of T.
type Record struct {
	File       string            `json:"file"`
	Case       string            `json:"case,omitempty"`
	Status     string            `json:"status"`
	Complete   bool              `json:"complete"`
	At         int               `json:"at"`
	Start      time.Time         `json:"start,omitzero"` // when T is 0
	Violated   []string          `json:"violated"`
	Satisfied  []string          `json:"satisfied"`
	Exercised  []string          `json:"exercised"`
	Violations []ViolationRecord `json:"violations"`
	Due        []DueRecord       `json:"due"`
	Next       []OptionRecord    `json:"next"`
	Unheard    []UnheardRecord   `json:"unheard"`
	Readings   int               `json:"readings"`
	Assumed    map[string]int    `json:"assumed,omitempty"`
	Elected    []string          `json:"elected,omitempty"`
}

// A ViolationRecord is a Violation for programs.
type ViolationRecord struct {
	Clause   string `json:"clause"`
	Agent    string `json:"agent"`
	Since    int    `json:"since"`
	Repaired *int   `json:"repaired,omitempty"`
	Breach   bool   `json:"breach"`
}

// A DueRecord is a Due for programs.
type DueRecord struct {
	Clause string `json:"clause"`
	Agent  string `json:"agent"`
	From   int    `json:"from"`
	Until  *int   `json:"until"` // nil if no deadline binds it
}

// An OptionRecord is an Option for programs.
type OptionRecord struct {
	Agent    string   `json:"agent"`
	Action   string   `json:"action"`
	Violates []string `json:"violates,omitempty"`
}

// An UnheardRecord is an Unheard for programs.
type UnheardRecord struct {
	Time   int    `json:"time"`
	Agent  string `json:"agent"`
	Action string `json:"action"`
	Line   int    `json:"line"`
}

// each gives a list that is never nil.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

// Names gives the names of some clauses.
func Names(clauses []*contract.Clause) []string {
	return each(clauses, func(c *contract.Clause) string { return c.Name })
}

func unlessNever(t int) *int {
	if t == Never {
		return nil
	}
	return &t
}

// Record gives one of the result's reports for programs.
func (result *Result) Record(r *Report) Record {
	record := Record{
		File: result.Contract.File.Name, Case: r.Case, Status: r.Status.String(), Complete: r.Complete, At: r.At, Start: r.Calendar.Start,
		Violated: Names(r.Violated), Satisfied: Names(r.Satisfied), Exercised: Names(r.Exercised), Readings: r.Readings, Elected: Names(r.Elected),
		Violations: each(r.Violations, func(v Violation) ViolationRecord {
			return ViolationRecord{v.Norm.Name, v.Norm.Agent, v.Since, unlessNever(v.Repaired), v.Breach}
		}),
		Due:     each(r.Due, func(d Due) DueRecord { return DueRecord{d.Norm.Name, d.Norm.Agent, d.From, unlessNever(d.Until)} }),
		Next:    each(r.Next, func(o Option) OptionRecord { return OptionRecord{o.Act.Agent, o.Act.Action, Names(o.Violates)} }),
		Unheard: each(r.Unheard, func(u Unheard) UnheardRecord { return UnheardRecord{u.Time, u.Act.Agent, u.Act.Action, u.Pos.Line()} }),
	}
	if len(r.Assumed) > 0 {
		record.Assumed = map[string]int{}
	}
	for _, v := range r.Assumed {
		record.Assumed[v.Variable.Name] = v.Value
	}
	return record
}
