package commands

import (
	"regexp"
	"slices"
	"testing"

	"lotka/ecology/internal/language/syntax"
)

func TestAdviceNamesOnlyCommandsThatExist(t *testing.T) {
	called := regexp.MustCompile(`(\w+)\(`)
	for _, advice := range syntax.ForeignAdvice() {
		for _, call := range called.FindAllStringSubmatch(advice, -1) {
			if Library().ByName[call[1]] == nil && !slices.Contains([]string{"f", "m"}, call[1]) {
				t.Errorf("%q calls %s", advice, call[1])
			}
		}
	}
}
