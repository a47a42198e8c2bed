package syntax

// A Model is a model block, with its lines sorted by kind and otherwise in order.
type Model struct {
	Span
	Name        *Name
	Equations   []Equation
	Definitions []*Assign
	Starts      []*Assign
	Histories   []*Assign
	Pulses      []Pulse
	Signed      []*Name
	Positive    []*Name
	Labels      []Label
	Domain      []Expr
}

func (*Model) stmt() {}

// An Equation gives a state's rate of change or, if it has an Index, its next value.
type Equation struct {
	State *Name
	Index *Name // the n of x(n+1)
	Value Expr
}

// A Pulse is an at, every or when line.
type Pulse struct {
	Span
	Keyword string
	When    []Expr // the times, the period, or the condition
	Changes []*Assign
}

// A Label is the name of a state in figures and tables.
type Label struct {
	State *Name
	Text  string
}
