// Bench runs lotka and its peers in turn on the same work, and prints a table of medians.
//
// Every answer is checked against a reference, and a wrong one fails the command; a missed target
// does not. Each row starts with a round that is not counted, to fill the caches. Run it with
// "make bench", or for some rows only:
//
//	make bench BENCHFLAGS='-only sweep -rounds 9'
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"slices"

	"lotka/cmd/internal/heap"
)

func main() {
	rounds := flag.Int("rounds", 5, "how many times to run each side")
	only := flag.String("only", "", "run only the rows whose work and peer match this `regexp`, in any letter case")
	lotka := flag.String("lotka", "bin/lotka", "the `program` to measure")
	python := flag.String("python", "/usr/bin/python3", "the `program` that has SciPy and Jupyter")
	venv := flag.String("venv", "", "the Python `program` that has the peers from PyPI, such as .venv/bin/python; by default, that of -python")
	flag.Parse()
	heap.Reserve() // as lotka does, for the rows that call the library
	if err := run(*only, *rounds, *lotka, *python, *venv); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(only string, rounds int, lotka, python, venv string) error {
	chosen, err := choose(only)
	if err != nil {
		return err
	}
	if rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	l, err := newLab(ctx, lotka, python, venv)
	if err != nil {
		return err
	}
	defer l.close()
	var outcomes []outcome
	var failures []error
	for _, r := range chosen {
		fmt.Fprintln(os.Stderr, r.title())
		o := r.measure(l, rounds)
		if ctx.Err() != nil {
			failures = append(failures, errors.New("interrupted"))
			break
		}
		if outcomes = append(outcomes, o); o.err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", r.title(), o.err))
		}
	}
	report(os.Stdout, outcomes, rounds)
	return errors.Join(failures...)
}

func choose(only string) ([]row, error) {
	pattern, err := regexp.Compile("(?i)" + only)
	if err != nil {
		return nil, err
	}
	chosen := slices.DeleteFunc(rows(), func(r row) bool { return !pattern.MatchString(r.title()) })
	if len(chosen) == 0 {
		return nil, fmt.Errorf("no row matches %q", only)
	}
	return chosen, nil
}
