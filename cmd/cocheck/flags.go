package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/cocheck/cocheck/internal/budget"
	"github.com/cocheck/cocheck/internal/model"
	"github.com/cocheck/cocheck/internal/query"
)

// A choice is a flag that takes one of a few words.
type choice struct {
	value   string
	options []string
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.options, "|") }

func (c *choice) Set(text string) error {
	if c.value = strings.ToLower(text); !slices.Contains(c.options, c.value) {
		return errors.New("it takes " + strings.Join(c.options, " or "))
	}
	return nil
}

// formatFlag declares --format: text, json, and any further ones.
func formatFlag(flags *pflag.FlagSet, further ...string) *choice {
	c := &choice{"text", append([]string{"text", "json"}, further...)}
	flags.Var(c, "format", "text for people, or a format for programs")
	return c
}

// A size is a flag that takes an amount of memory.
type size budget.Bytes

func (s *size) String() string { return strconv.FormatInt(int64(*s), 10) }
func (s *size) Type() string   { return "SIZE" }

func (s *size) Set(text string) error {
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	unit := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}[strings.ToLower(text[len(number):])]
	amount, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if amount *= unit; err != nil || !(amount >= 1 && amount < math.MaxInt64) {
		return errors.New("it takes a size such as 500MB or 2GiB")
	}
	*s = size(amount)
	return nil
}

// search holds the flags of every command that searches.
type search struct {
	model.Options
	timeout time.Duration
}

// maxWorkers is far more than any machine has processors.
const maxWorkers = 4096

func searchFlags(flags *pflag.FlagSet) *search {
	s := &search{}
	flags.Func("workers", "use `N` threads (default: one for each processor)", func(text string) (err error) {
		if s.Workers, err = strconv.Atoi(text); err != nil || s.Workers < 0 || s.Workers > maxWorkers {
			return fmt.Errorf("it takes a number from 1 to %d", maxWorkers)
		}
		return nil
	})
	flags.Func("timeout", "give up on a file after this `TIME`, as in 30s or 5m", func(text string) (err error) {
		if s.timeout, err = time.ParseDuration(text); err != nil || s.timeout < 0 {
			return errors.New("it takes a time such as 30s or 5m")
		}
		return nil
	})
	flags.Var((*size)(&s.MaxMemory), "max-memory", "give up before the process holds more, as in 2GiB (default: what the machine has free)")
	flags.BoolVar(&s.NoReduce, "no-reduce", false, "search a contract's whole network, with no slicing or summaries")
	return s
}

// begin starts the work on one file.
func (s *search) begin(ctx context.Context, a *app) (context.Context, model.Options, context.CancelFunc) {
	options := s.Options
	options.Progress = a.progress.follow()
	if s.timeout == 0 {
		return ctx, options, func() {}
	}
	ctx, cancel := context.WithTimeout(ctx, s.timeout)
	return ctx, options, cancel
}

// asking holds the flags that give queries, and keeps their order.
type asking struct {
	given []func(*app) ([]model.Asked, error)
	files []string
}

func askingFlags(flags *pflag.FlagSet) *asking {
	k := &asking{}
	flags.FuncP("query", "q", "ask a `QUERY` in place of the file's own; may be repeated", func(text string) error {
		k.given = append(k.given, func(*app) ([]model.Asked, error) { return []model.Asked{model.Ask("--query", text)}, nil })
		return nil
	})
	flags.Func("queries", "ask the queries in `FILE.q`, one a line", func(path string) error {
		k.addFile(path)
		return nil
	})
	return k
}

func (k *asking) addFile(path string) {
	k.given, k.files = append(k.given, func(a *app) ([]model.Asked, error) { return a.queriesIn(path) }), append(k.files, path)
}

// takeFiles takes the .q files among the operands as if --queries named them, and gives the others.
func (k *asking) takeFiles(operands []string) (others []string) {
	for _, path := range operands {
		if strings.EqualFold(filepath.Ext(path), ".q") {
			k.addFile(path)
		} else {
			others = append(others, path)
		}
	}
	return others
}

func (a *app) queriesIn(path string) ([]model.Asked, error) {
	file, err := a.open(path)
	if err != nil {
		return nil, err
	}
	var asked []model.Asked
	for _, text := range query.Split(file) {
		asked = append(asked, model.Asked{Text: text, Expect: true})
	}
	if len(asked) == 0 {
		return nil, fmt.Errorf("%s:1:1: the file holds no query", file.Name)
	}
	return asked, nil
}

// read gives the queries that the flags name.
func (k *asking) read(a *app) (queries, error) {
	var all queries
	for _, give := range k.given {
		asked, err := give(a)
		if err != nil {
			return nil, err
		}
		all = append(all, asked...)
	}
	return all, nil
}

type queries []model.Asked

// on reads the queries for a model or, if there are none, the model's own.
func (q queries) on(m *model.Model) ([]model.Question, error) {
	if len(q) == 0 {
		return m.Parse(m.Own...)
	}
	return m.Parse(q...)
}

// outputFlag declares -o, for app.save.
func outputFlag(flags *pflag.FlagSet) *string {
	return flags.StringP("output", "o", "", "write to `FILE` in place of standard output")
}
