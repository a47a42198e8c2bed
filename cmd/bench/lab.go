package main

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	"lotka/ecology"
)

//go:embed models peers
var sources embed.FS

// patience is how long any one program may take.
const patience = 10 * time.Minute

// A lab is a temporary folder with the models and the peers, and the means to run programs there.
type lab struct {
	ctx                context.Context
	dir, lotka, python string
	venv               string          // the Python that has the peers from PyPI
	found              map[string]bool // by package
}

func newLab(ctx context.Context, lotka, python, venv string) (l *lab, err error) {
	l = &lab{ctx: ctx, python: fromAnywhere(python), venv: fromAnywhere(cmp.Or(venv, python)), found: map[string]bool{}}
	if lotka, err = exec.LookPath(lotka); err != nil {
		return nil, fmt.Errorf("%w; run make build, or give -lotka", err)
	}
	if l.lotka, err = filepath.Abs(lotka); err != nil {
		return nil, err
	}
	if l.dir, err = os.MkdirTemp("", "lotka-bench-"); err != nil {
		return nil, err
	}
	if err := os.CopyFS(l.dir, sources); err != nil {
		l.close()
		return nil, err
	}
	return l, nil
}

// fromAnywhere names a program so that it is found from the lab's folder too.
func fromAnywhere(program string) string {
	if path, err := filepath.Abs(program); err == nil && filepath.Base(program) != program {
		return path
	}
	return program
}

// inVenv is the lab with the Python that has the peers from PyPI.
func (l *lab) inVenv() *lab {
	other := *l
	other.python = l.venv
	return &other
}

func (l *lab) close() { os.RemoveAll(l.dir) }

func (l *lab) path(name string) string { return filepath.Join(l.dir, name) }

// cores is how many threads each side may use.
func cores() int { return runtime.GOMAXPROCS(0) }

// run gives a program's output, and the seconds from its start to its end.
func (l *lab) run(program string, args ...string) (out []byte, seconds float64, err error) {
	ctx, cancel := context.WithTimeout(l.ctx, patience)
	defer cancel()
	var complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = l.path("peers"), &complaints, time.Second
	cmd.Env = append(cmd.Environ(), "JUPYTER_PATH="+l.path("share/jupyter"), "JUPYTER_RUNTIME_DIR="+l.path("runtime"),
		"JUPYTER_CONFIG_DIR="+l.path("config"), "IPYTHONDIR="+l.path("ipython"))
	start := time.Now()
	if out, err = cmd.Output(); err != nil {
		return nil, 0, fmt.Errorf("%s: %w\n%s", cmd, err, bytes.TrimSpace(complaints.Bytes()))
	}
	return out, time.Since(start).Seconds(), nil
}

// A reply is the JSON that a program in peers prints. Each gives the fields that it has.
type reply struct {
	Values  []float64 // the answers
	Seconds float64   // by the program's own timer
	First   float64   // the seconds until a kernel's first reply
	Bytes   float64
	Setting string
	wall    float64 // the seconds of the whole process
}

// ask runs a program in peers, first compiling it if need be.
func (l *lab) ask(source string, args ...string) (r reply, err error) {
	program := l.python
	switch filepath.Ext(source) {
	case ".cpp":
		if program, err = l.compile(source); err != nil {
			return r, err
		}
	case ".R":
		program = "Rscript"
		fallthrough
	default:
		args = append([]string{source}, args...)
	}
	var out []byte
	if out, r.wall, err = l.run(program, args...); err != nil {
		return r, err
	}
	if err := json.Unmarshal(out, &r); err != nil {
		return r, fmt.Errorf("%s printed %.200q: %w", source, out, err)
	}
	return r, nil
}

// peer is the trial that asks a program, and takes one measurement from its reply.
func (l *lab) peer(c check, amount func(reply) float64, source string, args ...string) trial {
	return func() (sample, error) {
		r, err := l.ask(source, args...)
		if err != nil {
			return sample{}, err
		}
		return c.sample(amount(r), r.Values)
	}
}

func ownTime(r reply) float64 { return r.Seconds }

func (l *lab) compile(source string) (program string, err error) {
	program = l.path(source + ".exe")
	if _, err = os.Stat(program); err != nil {
		_, _, err = l.run("g++", "-std=c++17", "-O3", "-march=native", "-fopenmp", "-o", program, source)
	}
	return program, err
}

func model(name string) (*ecology.Model, error) {
	source, err := sources.ReadFile("models/" + name)
	if err != nil {
		return nil, err
	}
	return ecology.Parse(string(source))
}
