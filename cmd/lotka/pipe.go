package main

import (
	"io"
	"time"

	"github.com/spf13/cobra"

	"lotka/cmd/internal/pipe"
	"lotka/ecology/script"
)

func pipeCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "pipe",
		Short:  "Serve the Python package on standard input and output (internal; it may change)",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return pipe.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), func(w io.Writer) func(script.Progress) {
				return (&bar{w: w, now: time.Now}).update
			})
		},
	}
}
