package syntax

import "slices"

// The words that begin a statement to open a block, to divide it, and to close it. Consoles and the
// editors' extensions indent by these lists, so a new kind of block is added here.
var (
	BlockOpeners  = []string{"model", "for", "if", "while"}
	BlockDividers = []string{"else"}
	BlockClosers  = []string{"end"}
)

// CellKeywords lists the words that have a meaning of their own outside a model.
var CellKeywords = slices.Concat(BlockOpeners, BlockDividers, BlockClosers, []string{"in", "break", "claim", "refute", "and", "or", "not"})

// ModelKeywords lists the words that can begin a line of a model, other than its end.
var ModelKeywords = []string{"at", "every", "when", "event", "signed", "positive", "domain", "label", "history"}

// Keywords lists the words that have a meaning of their own somewhere in the grammar.
var Keywords = slices.Concat(CellKeywords, ModelKeywords)

// IsKeyword reports whether the word is one of [Keywords].
func IsKeyword(word string) bool { return slices.Contains(Keywords, word) }

// Operators lists every spelling of what stands between two values, be it a symbol or a word.
func Operators() (spellings []string) {
	for _, symbol := range symbols {
		if precedence[symbol[1]] > 0 {
			spellings = append(spellings, symbol[0])
		}
	}
	for operator := range precedence {
		if IsKeyword(operator) {
			spellings = append(spellings, operator)
		}
	}
	slices.Sort(spellings)
	return spellings
}
