package zone

import (
	"math"
	"slices"

	"github.com/cocheck/cocheck/dbm"
	"github.com/cocheck/cocheck/internal/budget"
	"github.com/cocheck/cocheck/internal/network"
)

// A worker expands zones, and stores their successors.
type worker struct {
	*search
	stepper    *stepper
	local      *localStepper // nil unless the search is in local time
	successors successors    // the one of the two that is in use
	state      State
	blocks     allocator
	offer      func(dbm.Zone) bool // store, as a value

	current, next []uint64 // the source's and the successor's discrete states
	room, other   buffer
	packed        packing
	parent        item
	ordinal       uint32 // the next successor's
	latest        ref    // the newest zone's trail

	found     []item // not yet in the queue
	stats     Stats  // not yet in the search's
	uncounted int    // buckets not yet in the table's count
	offered   int
}

func (s *search) newWorker() *worker {
	w := &worker{search: s, stepper: newStepper(s.task), blocks: allocator{arena: &s.arena}}
	if w.successors = w.stepper; s.lanes != nil {
		w.local = &localStepper{stepper: w.stepper, lanes: s.lanes}
		w.successors = w.local
	}
	words := make([]uint64, 2*s.codec.words())
	w.current, w.next = words[:s.codec.words()], words[s.codec.words():]
	s.codec.encode(w.current, w.stepper.machine.Discrete)
	w.state = newState(s.task, w.stepper.machine, &w.stepper.target)
	w.state.lanes = s.lanes
	w.offer, w.state.path = w.store, func() Path { return w.pathOf(w.latest) }
	return w
}

// seed stores the initial states.
func (w *worker) seed() {
	m := w.stepper.machine
	for k := 0; !w.stopped.Load() && m.Start(k); k++ {
		w.codec.encode(w.current, m.Discrete)
		w.parent, w.ordinal = item{}, uint32(k)
		root, err := w.mark()
		if uint(k) >= math.MaxUint32 {
			err = &budget.Exceeded{Reason: "the model has more than 4,000,000,000 initial states"}
		}
		if err == nil {
			w.parent.trail, w.ordinal = root, 0
			_, err = w.successors.begin(w.offer)
		}
		if err != nil {
			w.finish(Result{}, failure(err, Path{Start: m.Clone()}, network.Transition{}))
		}
		w.tick()
	}
	m.Start(0)
	w.codec.encode(w.current, m.Discrete)
}

// expand stores the successors of a zone, unless it has been covered since it was queued.
func (w *worker) expand(it item) {
	s, stored := w.stepper, w.arena.from(it.bucket)
	w.codec.decode(&s.machine.Discrete, w.current, 0, stored[1:][:w.codec.keyWords])
	s.source.fill(w.bounds, s.machine)
	z, ok := w.claim(it, as[bucket](stored))
	if !ok {
		return
	}
	w.stats.Visited++
	w.parent, w.ordinal = it, 0
	if err := w.successors.expand(z, w.offer); err != nil {
		w.finish(Result{}, failure(err, w.pathOf(it.trail), s.transition))
	}
}

// claim marks a waiting zone as expanded, and loads it and its meta variables.
func (w *worker) claim(it item, b *bucket) (z dbm.Zone, ok bool) {
	block, dim := w.arena.from(it.node), len(w.stepper.source.clocks)
	h := as[header](block)
	w.lock(b)
	if ok = !h.covered; ok {
		h.expanded = true
		w.codec.decode(&w.stepper.machine.Discrete, w.current, w.codec.keyWords, block[1:w.matrixAt])
	}
	if ok && w.local == nil {
		z = w.room.zone(dim)
		w.unpack(z, block)
	}
	w.unlock(b)
	if !ok {
		w.release(it.node, dim)
	}
	if w.local != nil {
		z = w.room.zone(w.local.dim(&w.stepper.source))
		w.unpack(z, w.arena.from(it.local))
		w.release(it.local, z.Dim())
	}
	return z, ok
}

// store offers the stepper's successor to its bucket, and tells whether to go on.
func (w *worker) store(z dbm.Zone) bool {
	it, err := w.place(z)
	w.ordinal++
	switch {
	case err != nil:
		w.finish(Result{}, err)
		return false
	case it.node == 0:
		return w.tick()
	}
	w.found = append(w.found, it)
	if w.goal != nil || w.visit != nil {
		var result Result
		w.latest = it.trail
		if done, err := w.state.examine(z, &result); done {
			w.finish(result, err)
			return false
		}
	}
	return w.tick()
}

func (w *worker) place(z dbm.Zone) (it item, err error) {
	s := w.stepper
	packed := z.Pack(w.packed.room(z))
	if !packed && w.local == nil { // in local time the zone must stay exact, for the way to the goal
		packed = compact(z, &s.target, w.bounds, &w.packed)
	}
	if z.Overflowed() {
		return it, errOverflow
	}
	copy(w.next, w.current)
	w.codec.update(w.next, s.machine, s.transition.Moves)
	if it.bucket, err = w.find(w.next[:w.codec.keyWords]); err != nil {
		return it, err
	}
	b := as[bucket](w.arena.from(it.bucket))
	w.lock(b)
	it.node, it.large, err = w.insert(b, z, packed)
	w.unlock(b)
	if it.node == 0 {
		return it, err
	}
	it.depth, it.large = w.parent.depth+w.weights.of(s.transition.Moves), it.large || coversAll(z, &s.target)
	if w.local != nil {
		if it.local, err = w.write(w.local.local, w.local.local.Pack(w.packed.room(w.local.local))); err != nil {
			return it, err
		}
	}
	it.trail, err = w.mark()
	return it, err
}

// tick looks at the budget now and then, and tells whether to go on.
func (w *worker) tick() bool {
	// A successor costs about as much as its zone has entries.
	if w.offered += 64 + len(w.packed) + len(w.next)*8; w.offered < 1<<20 {
		return true
	}
	w.offered = 0
	w.report(w)
	return !w.stopped.Load()
}

func (w *worker) lock(b *bucket) {
	if w.shared {
		b.lock()
	}
}

func (w *worker) unlock(b *bucket) {
	if w.shared {
		b.unlock()
	}
}

// mark records the trail of the current successor.
func (w *worker) mark() (ref, error) {
	r, err := w.blocks.alloc(1)
	if err == nil {
		*as[trail](w.arena.from(r)) = trail{w.parent.trail, w.ordinal}
	}
	return r, err
}

func (w *worker) pathOf(r ref) Path {
	var ordinals []uint32
	for r != 0 {
		t := as[trail](w.arena.from(r))
		ordinals, r = append(ordinals, t.ordinal), t.parent
	}
	slices.Reverse(ordinals)
	return w.retrace(ordinals, w.lanes)
}
