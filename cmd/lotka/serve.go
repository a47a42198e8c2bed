package main

import (
	"errors"

	"github.com/spf13/cobra"

	"lotka/notebook"
)

func serveCommand() *cobra.Command {
	var b batch
	var port uint16
	command := &cobra.Command{
		Use:     "serve PATH",
		Short:   "Preview a document, or a folder of them, as you edit",
		Long:    "Show the pages on this machine only, and reload each when its document or its data change.\nNo file is written.",
		Example: "  lotka serve predation.md\n  lotka serve lessons --student --port 8000",
		RunE: func(command *cobra.Command, paths []string) error {
			if len(paths) != 1 {
				return errors.New("name one document or folder, as in: lotka serve notes.md")
			}
			ctx, stop := untilInterrupt(command.Context())
			defer stop()
			return notebook.Server{
				Port:    int(port),
				Options: b.optionsFor(command),
				Ready: func(address string) {
					say(command.OutOrStdout(), "Serving %s at %s (Ctrl-C stops)\n", paths[0], address)
				},
				Report: func(r *notebook.Result) {
					b.note(command, r)
					say(command.OutOrStdout(), "%s: %s\n", r.Path, r.Summary())
				},
				Warn: func(err error) { say(command.ErrOrStderr(), "lotka: warning: %v\n", err) },
			}.Serve(ctx, paths[0])
		},
	}
	command.Flags().Uint16Var(&port, "port", 0, "listen on this `PORT` (default any that is free)")
	b.addFlags(command)
	addStudentFlag(command, &b.options)
	return command
}
