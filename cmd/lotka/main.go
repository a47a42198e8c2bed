// Lotka is a Jupyter kernel and a literate notebook runner for population ecology.
package main

import (
	"context"
	"errors"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"lotka/cmd/internal/heap"
)

// errFailed ends the program with status 1. What failed has been reported already.
var errFailed = errors.New("failed")

// release is set by the linker in a release build.
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "0.1.0-dev"
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "lotka",
		Short:         "Simulate and analyse models of populations, in Markdown papers and in Jupyter",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		// Being called with nothing to do is a wrong call too.
		RunE: func(cmd *cobra.Command, _ []string) error {
			return errors.New("say what to do\n\n" + cmd.UsageString())
		},
	}
	root.CompletionOptions.HiddenDefaultCmd = true
	commands := []*cobra.Command{
		runCommand(), checkCommand(), evalCommand(), serveCommand(), convertCommand(), papersCommand(), installCommand(), kernelCommand(),
		pipeCommand(),
	}
	root.AddCommand(commands...)
	return root
}

func main() {
	heap.Reserve()
	switch err := rootCommand().ExecuteContext(context.Background()); {
	case errors.Is(err, errFailed):
		os.Exit(1)
	case err != nil:
		say(os.Stderr, "lotka: %v\n", err)
		os.Exit(2)
	}
}
