// Cocheck checks contracts, written as C-O Diagrams, and networks of timed
// automata. docs/cli.md is its manual.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/cocheck/cocheck/dbm"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second interrupt ends the process
	args := os.Args[1:]
	if strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == "verifyta" {
		args = append([]string{"verifyta"}, args...)
	}
	os.Exit(int(run(ctx, args, os.Stdin, os.Stdout, os.Stderr)))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) status {
	a := newApp(stdin, stdout, stderr)
	if _, err := dbm.Kernel(); err != nil {
		return a.refuse(err)
	}
	if len(args) == 0 {
		a.warn(overview())
		return refused
	}
	if args[0] == "--version" {
		args = []string{"version"}
	}
	c := find(args[0])
	if c != nil {
		args = args[1:]
	} else {
		c = find("check")
	}
	flags, act := c.prepare()
	switch err := flags.Parse(args); {
	case errors.Is(err, pflag.ErrHelp):
		return a.print([]byte(c.help()))
	case err != nil:
		return a.misuse(c, explainFlag(err, flags))
	case flags.NArg() < c.least || c.most != many && flags.NArg() > c.most:
		return a.misuse(c, errors.New("usage: "+c.synopsis()))
	}
	return act(ctx, a, flags.Args())
}
