package syntax

// A Model is a model block, with its lines sorted by kind and otherwise in order.
type Model struct {
	Span
	Name        *Name
	Equations   []Equation
	Definitions []*Line
	Functions   []*Function
	Starts      []*Line
	Histories   []*Line
	Pulses      []Pulse
	Events      []Pulse
	Signed      []*Line
	Positive    []*Line
	Labels      []Label
	Domain      []*Line
}

func (*Model) stmt() {}

// A Line says something of a name, or with At of one of its items, once for each turn of the loops around it.
type Line struct {
	Span
	Loops []Clause // outermost first
	Name  *Name    // nil in a domain
	At    []Expr
	Value Expr // nil in a declaration
}

// An Equation gives a state's rate of change or, if it has an Index, its next value.
type Equation struct {
	*Line
	Index *Name // the n of x(n+1)
	Form  Form
}

// A Form is a way to give an equation. The parser finds only plain ones, since the others depend on what the names mean.
type Form int

// The forms.
const (
	Plain        Form = iota
	Differential      // dN = r*N*dt + σ*N*dW
	Implied           // none is written, and the state holds still between events
)

// A Pulse is an at, every, when or event line.
type Pulse struct {
	Span
	Loops   []Clause
	Keyword string
	When    []Expr // the times, the period, the condition or the rate
	Changes []*Line
}

// A Label is the name of a state or a named part in figures and tables.
type Label struct {
	*Line
	Text string
}
