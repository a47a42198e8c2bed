// Command highlight reads a JSON list of cells and prints script.Highlight's spans for each,
// which are what the tests expect of the editors' grammars.
package main

import (
	"encoding/json"
	"log"
	"os"

	"lotka/ecology/script"
	"lotka/internal/slice"
)

func main() {
	var cells []string
	if err := json.NewDecoder(os.Stdin).Decode(&cells); err != nil {
		log.Fatal(err)
	}
	if err := json.NewEncoder(os.Stdout).Encode(slice.Map(cells, script.Highlight)); err != nil {
		log.Fatal(err)
	}
}
