package zone

// An item is a stored zone that waits to be expanded.
type item struct {
	bucket, node, trail ref
	overtakes           bool // it covers a zone that has been expanded
}

// A queue is breadth first, but that a zone which overtakes another goes first.
// Its successors then catch up with the other's before those breed, which is
// the aim of Herbreteau and Tran's ranking (2015).
type queue struct {
	first []item // a stack
	ring  []item // its length is a power of two
	head  int
	count int
}

func (q *queue) len() int { return len(q.first) + q.count }

func (q *queue) push(it item) {
	if it.overtakes {
		q.first = append(q.first, it)
		return
	}
	if q.count == len(q.ring) {
		grown := make([]item, max(2*q.count, 8))
		copy(grown[copy(grown, q.ring[q.head:]):], q.ring[:q.head])
		q.ring, q.head = grown, 0
	}
	q.ring[(q.head+q.count)&(len(q.ring)-1)] = it
	q.count++
}

func (q *queue) pop() item {
	if n := len(q.first) - 1; n >= 0 {
		it := q.first[n]
		q.first = q.first[:n]
		return it
	}
	it := q.ring[q.head]
	q.head, q.count = (q.head+1)&(len(q.ring)-1), q.count-1
	return it
}
