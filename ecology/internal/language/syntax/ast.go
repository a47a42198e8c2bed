// Package syntax reads the cell language into a tree.
//
// Every node knows the bytes of the source that it came from, so that later passes can point at a
// mistake. Names are canonical (see [Canonical]), with the user's spelling kept beside them.
// The parser guesses nothing: what is not in the grammar is an [Error] that says how to mend it.
package syntax

import "math/big"

// A Span is the half-open range of bytes that a node covers.
type Span struct{ Start, End int }

// Where gives the span itself, so that embedding a Span makes a Node.
func (s Span) Where() Span { return s }

// A Node is any piece of the tree.
type Node interface{ Where() Span }

// An Expr is one of the expression nodes below.
type Expr interface {
	Node
	expr()
}

// The expressions.
type (
	// Number is a decimal, held exactly.
	Number struct {
		Span
		Value *big.Rat
	}
	// String is text with expressions between its pieces: len(Pieces) == len(Values)+1.
	String struct {
		Span
		Pieces []string
		Values []Expr
	}
	// Name is a use or a definition of a name.
	Name struct {
		Span
		Name, Spelling string
	}
	// Paren is (X).
	Paren struct {
		Span
		X Expr
	}
	// Unary is -X, +X or not X.
	Unary struct {
		Span
		Op string
		X  Expr
	}
	// Binary is arithmetic, a comparison, and, or, or a range (Op is "..").
	Binary struct {
		Span
		Op   string
		OpAt int
		X, Y Expr
	}
	// List is [a, b, …].
	List struct {
		Span
		Items []Expr
	}
	// Call is Fn(a, name=b, …).
	Call struct {
		Span
		Fn   Expr
		Open int // the place of the bracket
		Args []Arg
	}
	// Comprehension is [Item for k in Ks if test]. Later clauses lie within earlier ones.
	Comprehension struct {
		Span
		Item    Expr
		Clauses []Clause
	}
	// Index is X[i] or X[i, j].
	Index struct {
		Span
		X  Expr
		At []Expr
	}
	// Field is X.Name.
	Field struct {
		Span
		X    Expr
		Name *Name
	}
)

// An Arg is an argument of a call. Name is nil unless it was written name=value, or with At name[i]=value.
type Arg struct {
	Name  *Name
	At    []Expr
	Value Expr
}

// A Clause is for Name in In, with a test after if or else nil.
type Clause struct {
	Name   *Name
	In, If Expr
}

func (*Comprehension) expr() {}
func (*Number) expr()        {}
func (*String) expr()        {}
func (*Name) expr()          {}
func (*Paren) expr()         {}
func (*Unary) expr()         {}
func (*Binary) expr()        {}
func (*List) expr()          {}
func (*Call) expr()          {}
func (*Index) expr()         {}
func (*Field) expr()         {}

// A Stmt is one of the statement nodes below.
type Stmt interface {
	Node
	stmt()
}

// The statements.
type (
	// Assign is name = value, or with At name[i, j] = value.
	Assign struct {
		Span
		Name  *Name
		At    []Expr
		Value Expr
	}
	// Function is name(parameters) = body.
	Function struct {
		Span
		Name       *Name
		Parameters []*Name
		Body       Expr
	}
	// Show is a bare expression.
	Show struct {
		Span
		Value Expr
	}
	// For is for name in list … end.
	For struct {
		Span
		Name *Name
		In   Expr
		Body []Stmt
	}
	// While is while test … end.
	While struct {
		Span
		Test Expr
		Body []Stmt
	}
	// If is if test … else … end. After else if, Else is one If.
	If struct {
		Span
		Test       Expr
		Then, Else []Stmt
	}
	// Claim is claim "text": test, or refute "text": test.
	Claim struct {
		Span
		Keyword string
		Text    *String
		Test    Expr
	}
)

func (*Function) stmt() {}
func (*While) stmt()    {}
func (*If) stmt()       {}
func (*Assign) stmt()   {}
func (*Show) stmt()     {}
func (*For) stmt()      {}
func (*Claim) stmt()    {}

// Bare strips the brackets from around an expression.
func Bare(e Expr) Expr {
	for {
		p, ok := e.(*Paren)
		if !ok {
			return e
		}
		e = p.X
	}
}

// IsComparison reports whether op compares two values.
func IsComparison(op string) bool { return precedence[op] == comparing }

// Operands lists the expressions directly within one.
func Operands(e Expr) (operands []Expr) {
	switch e := e.(type) {
	case *String:
		return e.Values
	case *Paren:
		return []Expr{e.X}
	case *Unary:
		return []Expr{e.X}
	case *Binary:
		return []Expr{e.X, e.Y}
	case *List:
		return e.Items
	case *Comprehension:
		for _, clause := range e.Clauses {
			if operands = append(operands, clause.In); clause.If != nil {
				operands = append(operands, clause.If)
			}
		}
		return append(operands, e.Item)
	case *Call:
		for _, arg := range e.Args {
			operands = append(append(operands, arg.At...), arg.Value)
		}
		return append([]Expr{e.Fn}, operands...)
	case *Index:
		return append([]Expr{e.X}, e.At...)
	case *Field:
		return []Expr{e.X}
	}
	return nil
}
