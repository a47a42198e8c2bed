// Package commands is all that a cell can call, with a file for each subject.
//
// A subject's file registers its rows, from which argument checking, completion, help and the manual
// are made. Below them stand the functions that read the arguments and call package ecology, and the
// types of their results, with fields, a display and a figure. chart.go is the shortest example.
// The package knows nothing of statements or of Jupyter.
package commands

import (
	"strings"
	"sync"

	"lotka/ecology/script/internal/eval"
)

// A section is a part of the manual and of help().
type section int

const (
	simulationSection section = iota
	analysisSection
	theoremSection
	dynamicsSection
	formulaSection
	dataSection
	figureSection
	testSection
	listSection
	matrixSection
	mathsSection
	randomSection
	outputSection
)

var sectionTitles = [...]string{
	"Simulation", "Analysis", "Theorems", "Bifurcations and cycles", "Formulas", "Data", "Figures", "Tests", "Lists and tables", "Matrices", "Mathematics", "Random numbers", "Output",
}

// registered holds the makers of each section's rows, in the order of their files' names.
var registered [len(sectionTitles)][]func() []*eval.Command

// register is called from a subject's init. Its rows are not made until a command is looked up.
func register(s section, rows func() []*eval.Command) { registered[s] = append(registered[s], rows) }

// sections gives the rows of each section.
var sections = sync.OnceValue(func() (all [len(sectionTitles)][]*eval.Command) {
	for s, makers := range registered {
		for _, rows := range makers {
			all[s] = append(all[s], rows()...)
		}
	}
	return all
})

// Library gives every command.
var Library = sync.OnceValue(func() *eval.Library {
	byName := map[string]*eval.Command{}
	for _, rows := range sections() {
		for _, c := range rows {
			byName[c.Name], byName[c.Alias] = c, c
		}
	}
	delete(byName, "")
	return &eval.Library{ByName: byName, Advise: adviseOnModel}
})

// adviseOnModel is for a model that was given where one of its results is wanted.
func adviseOnModel(wanted, source string) string {
	switch {
	case strings.Contains(wanted, "run"):
		return "Run the model first: simulate(" + source + ")"
	case strings.Contains(wanted, "equilibrium"):
		return "Find it first: equilibrium(" + source + ")"
	case strings.Contains(wanted, "family"):
		return "Say what varies, with a range: " + source + "(K=1..5)"
	}
	return ""
}
