package main

// A need is a package, with a command that succeeds if it is there.
type need struct {
	name    string
	program string // empty for Python
	args    []string
	isWheel bool // from PyPI, and not from Debian
}

var (
	compiler      = need{name: "g++", program: "g++", args: []string{"--version"}}
	boost         = need{name: "libboost-dev", program: "g++", args: []string{"-M", "sweep.cpp"}}
	deSolve       = need{name: "r-cran-desolve", program: "Rscript", args: []string{"-e", "library(deSolve)"}}
	python3       = module("python3", "resource")
	scipy         = module("python3-scipy", "scipy")
	matplotlib    = module("python3-matplotlib", "matplotlib")
	jupyterClient = module("python3-jupyter-client", "jupyter_client")
	ipykernel     = module("python3-ipykernel", "ipykernel, psutil")
	nbconvert     = module("jupyter-nbconvert", "nbconvert")
	rebop         = wheel("rebop")
	numba         = wheel("numba")
)

func module(name, imported string) need {
	return need{name: name, args: []string{"-c", "import " + imported}}
}

func wheel(name string) need {
	n := module(name, name)
	n.isWheel = true
	return n
}

// missing names the packages to install.
func (l *lab) missing(needs []need) (packages []string) {
	for _, n := range needs {
		if n.isWheel {
			n.program = l.venv
		} else if n.program == "" {
			n.program = l.python
		}
		if _, probed := l.found[n.name]; !probed {
			_, _, err := l.run(n.program, n.args...)
			l.found[n.name] = err == nil
		}
		if !l.found[n.name] {
			packages = append(packages, n.name)
		}
	}
	return packages
}
