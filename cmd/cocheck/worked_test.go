package main

import (
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type workedCase struct {
	ID    string
	Files map[string]string
	Steps []workedStep
}

type workedStep struct {
	Run            string
	Holds, Fails   []string
	Exit           status
	JSON           any // part of the output
	Stdout, Stderr string
}

func TestWorkedCasesComeOutAsWritten(t *testing.T) {
	text, err := os.ReadFile("testdata/commands.yaml")
	require.NoError(t, err)
	text, err = yaml.YAMLToJSON(text)
	require.NoError(t, err)
	var groups map[string][]workedCase
	require.NoError(t, json.Unmarshal(text, &groups))
	require.NotEmpty(t, groups)
	for group, cases := range groups {
		for _, c := range cases {
			t.Run(group+"/"+c.ID, func(t *testing.T) {
				t.Chdir(t.TempDir())
				for name, text := range c.Files {
					require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
				}
				for _, step := range c.Steps {
					step.check(t)
				}
			})
		}
	}
}

func (s workedStep) check(t *testing.T) {
	var args []string
	for _, word := range regexp.MustCompile(`'[^']*'|\S+`).FindAllString(s.Run, -1) {
		args = append(args, strings.Trim(word, "'"))
	}
	var want []knownVerdict
	for i, q := range slices.Concat(s.Holds, s.Fails) {
		want = append(want, knownVerdict{q, i < len(s.Holds)})
	}
	if want != nil {
		assertVerdicts(t, want, append(args, queryFlags(want)...)...)
		return
	}
	if s.JSON != nil {
		args = append(args, "--format", "json")
	}
	o := cocheck(t, args...)
	assert.Equal(t, s.Exit, o.status, o.stderr)
	assert.Regexp(t, "(?s)"+s.Stdout, o.stdout)
	assert.Regexp(t, "(?s)"+s.Stderr, o.stderr)
	if s.JSON != nil {
		assert.True(t, contains(decode[any](t, o), s.JSON, false), "%s lacks %v", o.stdout, s.JSON)
	}
}

// contains lets an object have further fields, and a trace further steps.
func contains(got, want any, trace bool) bool {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for key, part := range want {
			if !contains(object[key], part, key == "trace") {
				return false
			}
		}
		return true
	case []any:
		list, _ := got.([]any)
		rest := want
		for _, item := range list {
			if len(rest) > 0 && contains(item, rest[0], false) {
				rest = rest[1:]
			}
		}
		return len(rest) == 0 && (trace || len(list) == len(want))
	}
	return got == want
}
