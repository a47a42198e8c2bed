package kernel

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
	"time"

	"lotka/kernel/internal/sockettest"
)

// prefix is where the tests build and install the real program.
var prefix string

func TestMain(m *testing.M) {
	var err error
	if prefix, err = os.MkdirTemp("", "lotka"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(prefix)
	log.SetOutput(io.Discard) // the stacks of rigged panics would bury real failures
	m.Run()
}

var buildAndInstall = sync.OnceValues(func() (string, error) {
	program := filepath.Join(prefix, "lotka")
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	for _, command := range []*exec.Cmd{
		exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s", "-o", program, "lotka/cmd/lotka"),
		exec.Command(program, "install", "--prefix", prefix),
	} {
		if output, err := command.CombinedOutput(); err != nil {
			return "", fmt.Errorf("%s: %w\n%s", command, err, output)
		}
	}
	return program, nil
})

func builtProgram(t *testing.T) string {
	t.Helper()
	program, err := buildAndInstall()
	sockettest.Must(t, err)
	return program
}

// pythonWith finds a Python that has the module. Debian's may not be the first on PATH.
func pythonWith(t *testing.T, module string) string {
	t.Helper()
	probe := fmt.Sprintf("import importlib.util, sys; sys.exit(not importlib.util.find_spec(%q))", module)
	for _, python := range []string{"/usr/bin/python3", "python3", "python"} {
		if exec.Command(python, "-c", probe).Run() == nil {
			return python
		}
	}
	lacking(t, "Python with "+module)
	return ""
}

// lacking ends a test that cannot run here. CI must run them all.
func lacking(t *testing.T, what string) {
	t.Helper()
	giveUp := t.Skipf
	if os.Getenv("CI") != "" {
		giveUp = t.Fatalf
	}
	giveUp("this test needs %s, which is not installed", what)
}

const jupyterPatience = 5 * time.Minute

// jupyterCommand sees none of the user's settings, and the installed kernel as the only "lotka".
func jupyterCommand(ctx context.Context, t *testing.T, python string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, python, args...)
	command.WaitDelay = 5 * time.Second
	command.Env = append(os.Environ(),
		"JUPYTER_PATH="+filepath.Join(prefix, "share", "jupyter"),
		"JUPYTER_DATA_DIR="+t.TempDir(), "JUPYTER_CONFIG_DIR="+t.TempDir())
	return command
}

// runPython runs a script from testdata.
func runPython(t *testing.T, module, script string) {
	t.Parallel()
	python := pythonWith(t, module)
	builtProgram(t)
	ctx, cancel := context.WithTimeout(t.Context(), jupyterPatience)
	defer cancel()
	command := jupyterCommand(ctx, t, python, filepath.Join("testdata", script), sockettest.Path(t))
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}

func TestNbclientAgreesWithCheckOnThePapers(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("it runs all the papers twice, so only CI runs it")
	}
	runPython(t, "nbclient", "run_papers.py")
}

func TestNbclientRunsANotebook(t *testing.T) { runPython(t, "nbclient", "run_notebook.py") }

func TestJupytersOwnSuite(t *testing.T) { runPython(t, "jupyter_kernel_test", "conformance.py") }

func TestJupytersManager(t *testing.T) { runPython(t, "jupyter_client", "manager.py") }
