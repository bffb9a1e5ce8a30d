package dbm

// A Relation says which of two zones includes the other.
type Relation uint8

// The relations of a zone to another. Subset and Superset are single bits, so
// r&Subset != 0 tests for "subset or equal".
const (
	Incomparable Relation = 0
	Subset       Relation = 1
	Superset     Relation = 2
	Equal                 = Subset | Superset
)

// Includes reports whether every valuation of o is in z.
func (z Zone) Includes(o Zone) bool {
	z.match(o)
	// If only z is empty, the marks themselves fail the comparison.
	return o.Empty() || includes(z.m, o.m)
}

// Equal reports whether z and o have the same valuations.
func (z Zone) Equal(o Zone) bool { return z.Compare(o) == Equal }

// Compare returns the relation of z to o, in one pass.
func (z Zone) Compare(o Zone) Relation {
	z.match(o)
	switch {
	case z.Empty() && o.Empty():
		return Equal
	case z.Empty():
		return Subset
	case o.Empty():
		return Superset
	}
	return compare(z.m, o.m)
}
