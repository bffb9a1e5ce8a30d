package zone

import "github.com/cocheck/cocheck/dbm"

// A header starts a stored zone. In the arena, the meta variables follow it,
// and then the matrix. The zones of a bucket are a list, and none covers another.
type header struct {
	next     ref
	wide     bool // the entries have 32 bits, not 16
	expanded bool
	covered  bool // it has left the list, and is freed when it leaves the queue
}

// A packing is room for one packed zone.
type packing dbm.Packed

func (p *packing) room(z dbm.Zone) dbm.Packed {
	size := z.Dim() * z.Dim()
	if cap(*p) < size {
		*p = make(packing, max(size+size/2, 32))
	}
	*p = (*p)[:size]
	return dbm.Packed(*p)
}

// compact packs z if it can, and tells whether it did. The covering test does the
// work of extrapolation, so that is left until the entries grow too large.
func compact(z dbm.Zone, l *layout, b *bounds, p *packing) bool {
	packed := p.room(z)
	if z.Pack(packed) {
		return true
	}
	if len(b.cuts) > 0 {
		return false // the splitter has extrapolated it
	}
	z.ExtrapolateLU(l.lower, l.upper)
	return z.Pack(packed)
}

func (w *worker) zoneWords(dim int, wide bool) int {
	if wide {
		return w.matrixAt + (dim*dim+1)/2
	}
	return w.matrixAt + (dim*dim+3)/4
}

// insert stores a successor unless a zone of its bucket covers it, and drops
// those that it covers. It tells whether one of those has been expanded.
func (w *worker) insert(b *bucket, z dbm.Zone, packed bool) (node ref, overtakes bool, err error) {
	dim, dropped := z.Dim(), false
	for link := &b.first; *link != 0; {
		old := *link
		block := w.arena.from(old)
		h := as[header](block)
		switch w.relate(block, z, packed, dropped) {
		case dbm.Superset, dbm.Equal:
			return 0, false, nil
		case dbm.Incomparable:
			link = &h.next
			continue
		}
		*link, h.covered, dropped = h.next, true, true
		w.stats.Stored--
		if h.expanded {
			overtakes = true
			w.release(old, dim)
		}
	}
	if node, err = w.write(z, packed); err != nil {
		return 0, false, err
	}
	block := w.arena.from(node)
	as[header](block).next, b.first = b.first, node
	copy(block[1:], w.next[w.codec.keyWords:])
	w.stats.Stored++
	return node, overtakes, nil
}

// write copies z, or its packing, to a new block.
func (w *worker) write(z dbm.Zone, packed bool) (ref, error) {
	r, err := w.blocks.alloc(w.zoneWords(z.Dim(), !packed))
	if err != nil {
		return 0, err
	}
	block := w.arena.from(r)
	*as[header](block) = header{wide: !packed}
	if packed {
		copy(entries[int16](block[w.matrixAt:], len(w.packed)), w.packed)
	} else {
		copy(entries[dbm.Bound](block[w.matrixAt:], len(z.Bounds())), z.Bounds())
	}
	return r, nil
}

func (w *worker) release(r ref, dim int) {
	w.blocks.free(r, w.zoneWords(dim, as[header](w.arena.from(r)).wide))
}

// relate tells whether a stored zone covers z, or else z covers it: by the aLU
// simulation, or with diagonals by inclusion. Once z has covered a zone of the
// bucket, no other can cover z.
func (w *worker) relate(block []uint64, z dbm.Zone, packed, uncovered bool) dbm.Relation {
	l, size := &w.stepper.target, z.Dim()*z.Dim()
	if packed && !as[header](block).wide {
		old, fresh := dbm.Packed(entries[int16](block[w.matrixAt:], size)), dbm.Packed(w.packed)
		switch {
		case len(w.bounds.cuts) > 0:
			return old.Compare(fresh)
		case !uncovered && old.Simulates(fresh, l.lower, l.upper):
			return dbm.Superset
		case fresh.Simulates(old, l.lower, l.upper):
			return dbm.Subset
		}
		return dbm.Incomparable
	}
	old := w.other.zone(z.Dim())
	w.unpack(old, block)
	switch {
	case len(w.bounds.cuts) > 0:
		return old.Compare(z)
	case !uncovered && old.Simulates(z, l.lower, l.upper):
		return dbm.Superset
	case z.Simulates(old, l.lower, l.upper):
		return dbm.Subset
	}
	return dbm.Incomparable
}

func (w *worker) unpack(z dbm.Zone, block []uint64) {
	if size := z.Dim() * z.Dim(); as[header](block).wide {
		copy(z.Bounds(), entries[dbm.Bound](block[w.matrixAt:], size))
	} else {
		z.Unpack(entries[int16](block[w.matrixAt:], size))
	}
}
