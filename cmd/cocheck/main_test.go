package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// asProgram makes the test binary behave as cocheck, for tests that need a process.
const asProgram = "COCHECK_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

const auction = "../../examples/auction.yaml"

// An outcome is all that a command line gives back.
type outcome struct {
	stdout, stderr string
	status         status
}

func cocheck(t *testing.T, args ...string) outcome { return cocheckWith(t, "", args...) }

func cocheckWith(t *testing.T, stdin string, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	s := run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{stdout.String(), stderr.String(), s}
}

// decode reads the one JSON object of a command that had an answer.
func decode[T any](t *testing.T, o outcome) (object T) {
	t.Helper()
	require.NotEqual(t, refused, o.status, o.stderr)
	require.NoError(t, json.Unmarshal([]byte(o.stdout), &object))
	return object
}

// put writes a file in a folder of its own, and gives its path.
func put(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// need skips a test whose tool is missing, unless tools are required.
func need(t *testing.T, tool string) {
	if _, err := exec.LookPath(tool); err != nil {
		require.Empty(t, os.Getenv("COCHECK_REQUIRE_TOOLS"), "%s is not installed", tool)
		t.Skipf("%s is not installed", tool)
	}
}

// shell prepares a script that finds the program on its PATH, also as verifyta.
func shell(t *testing.T, interpreter, script string) *exec.Cmd {
	need(t, interpreter)
	self, err := os.Executable()
	require.NoError(t, err)
	bin := t.TempDir()
	for _, name := range []string{"cocheck", "verifyta"} {
		require.NoError(t, os.Symlink(self, filepath.Join(bin, name)))
	}
	c := exec.CommandContext(t.Context(), interpreter, "-c", script)
	c.Env = append(os.Environ(), asProgram+"=1", "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	return c
}
