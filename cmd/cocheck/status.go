package main

// A status is an exit status.
type status int

const (
	expected  status = 0
	surprised status = 1 // a query did not come out as expected, lint found an error, or a log is in breach
	refused   status = 2 // bad input or usage
	undecided status = 3 // a limit, an interrupt or an unsupported query
)

// and gives the status that wins when both apply.
func (s status) and(t status) status {
	weight := [...]int{expected: 0, undecided: 1, surprised: 2, refused: 3}
	if weight[t] > weight[s] {
		return t
	}
	return s
}
