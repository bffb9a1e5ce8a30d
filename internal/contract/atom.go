package contract

// A Fact is something that can be true of a clause.
type Fact uint8

// The facts that queries can name.
const (
	Violated  Fact = iota // it is in V
	Satisfied             // it is in S; a group: it has been fulfilled, in any round
	Exercised             // it is in P
	Repaired              // in any round
	Skipped               // in any round, with all within it
	Active
	Finished
)

// The facts that only the analyses ask for.
const (
	Fulfilled    Fact = iota + Finished + 1 // it is finished and fulfilled, so t_Name runs
	Dropped                                 // it is finished by being skipped
	Started                                 // it has become active, in any round
	Performed                               // a norm has heard its action to the end, in any round
	EverViolated                            // a norm has entered V, in any round
)

func (f Fact) String() string {
	return [...]string{
		"violated", "satisfied", "exercised", "repaired", "skipped", "active", "finished",
		"fulfilled", "dropped", "started", "performed", "ever_violated",
	}[f]
}

// An Atom is a symbol: a fact about one clause. "complete" is Finished of the root.
type Atom struct {
	Fact   Fact
	Clause *Clause
}

func (a Atom) String() string { return a.Fact.String() + "(" + a.Clause.Name + ")" }

// Hears is a symbol: the norm is active, awaits the act, and its window is open.
type Hears struct {
	Norm *Clause
	Act  Act
	Last bool // and the act would complete its action
}

func (h Hears) String() string { return "hears(" + h.Norm.Name + ", " + h.Act.Action + ")" }

// A Standing is a symbol that holds when something is so of any norm.
type Standing uint8

// The standings. "compliant" is the negation of Tainted.
const (
	Breached Standing = iota // a violation will never be repaired or tolerated
	Tainted                  // a norm has been violated so far, repaired or not
	Busy                     // a norm is active
)

func (s Standing) String() string { return [...]string{"breached", "not compliant", "busy"}[s] }
