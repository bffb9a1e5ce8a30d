package contract

// An Origin is what a clock counts from.
type Origin uint8

// The origins.
const (
	Enactment  Origin = iota // the absolute clock T
	Start                    // a clause's start
	Fulfilment               // a clause's fulfilment: t_Name
)

// A Clock is a symbol in queries. The zero Clock is T.
type Clock struct {
	Origin Origin
	Clause *Clause
}

func (c Clock) String() string {
	switch c.Origin {
	case Start:
		return "start_" + c.Clause.Name
	case Fulfilment:
		return "t_" + c.Clause.Name
	}
	return "T"
}

// NoDeadline is the Latest of a limit that has none.
const NoDeadline = -1

// A Limit keeps a clock within Earliest..Latest, both included. Its deadline
// is missed at Latest + 1.
type Limit struct {
	Clock            Clock
	Earliest, Latest int
}

// A Gap requires X - Y <= Max. It decides whether a window is open, and is
// never a deadline. Neither clock counts from a start.
type Gap struct {
	X, Y Clock
	Max  int
}

// A Window is a clause's time restriction, with at most one limit a clock.
type Window struct {
	Limits []Limit
	Gaps   []Gap
}

// Binding gives the clauses whose windows bind c: the groups above it from the
// root down, then c itself. A norm's window does not bind its reparation.
func (c *Clause) Binding() []*Clause {
	var above []*Clause
	if c.Parent != nil {
		if above = c.Parent.Binding(); c.Parent.IsNorm() {
			above = above[:len(above)-1]
		}
	}
	return append(above, c)
}

// Deadlines gives the limits that bind c and have a Latest.
func (c *Clause) Deadlines() []Limit {
	var limits []Limit
	for _, b := range c.Binding() {
		for _, l := range b.Window.Limits {
			if l.Latest != NoDeadline {
				limits = append(limits, l)
			}
		}
	}
	return limits
}
