// Command words prints the language's words as JSON. The extensions in kernel/editors are built from
// them, so a new command, keyword or operator reaches the editors with no further step.
package main

import (
	"encoding/json"
	"log"
	"maps"
	"os"
	"slices"

	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/commands"
	"lotka/ecology/script/internal/editor"
	"lotka/ecology/script/internal/value"
)

func main() {
	callable := append(commands.Library().Names(), editor.ModelFunctions()...)
	slices.Sort(callable)
	err := json.NewEncoder(os.Stdout).Encode(map[string][]string{
		"keywords":      syntax.Keywords,
		"constants":     slices.Sorted(maps.Keys(value.Constants)),
		"commands":      slices.Compact(callable),
		"operators":     syntax.Operators(),
		"blockOpeners":  syntax.BlockOpeners,
		"blockDividers": syntax.BlockDividers,
		"blockClosers":  syntax.BlockClosers,
	})
	if err != nil {
		log.Fatal(err)
	}
}
