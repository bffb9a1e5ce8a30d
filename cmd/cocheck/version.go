package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/pflag"

	"github.com/cocheck/cocheck/dbm"
)

func init() {
	register(&command{
		name: "version", order: 95,
		summary:  "show the version, and the kernel that zones run on",
		examples: []string{"cocheck version", "COCHECK_KERNEL=go cocheck version"},
		declare:  func(*pflag.FlagSet) action { return version },
	})
}

func version(_ context.Context, a *app, _ []string) status {
	number := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		number = info.Main.Version
	}
	kernel, err := dbm.Kernel()
	if err != nil {
		return a.refuse(err)
	}
	return a.print(fmt.Appendf(nil, "cocheck %s %s/%s\nkernel: %s\n", number, runtime.GOOS, runtime.GOARCH, kernel))
}
