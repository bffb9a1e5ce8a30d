package zone

import (
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/cocheck/cocheck/internal/budget"
)

// A bucket is a discrete state and its zones. In the arena, its key follows it.
type bucket struct {
	first ref
	held  atomic.Bool
}

// lock spins, since a bucket is held only while zones are compared.
func (b *bucket) lock() {
	for spins := 0; !b.held.CompareAndSwap(false, true); spins++ {
		if spins > 100 {
			runtime.Gosched()
		}
	}
}

func (b *bucket) unlock() { b.held.Store(false) }

// A table finds the bucket of a key, by open addressing. A slot has the hash in
// its high half, so that growing reads no key, and the bucket in its low half.
// Slots are only ever filled, by compare-and-swap, so workers need no lock but
// to grow it: each holds growing for reading while it works.
type table struct {
	slots   []atomic.Uint64
	shift   uint
	growing sync.RWMutex
	_       [64]byte     // keeps what changes off the line of what is read
	count   atomic.Int64 // short by up to tally for each worker
}

// tally is how many buckets a worker adds before it counts them in.
const tally = 16

func (t *table) resize(size int) {
	old := t.slots
	t.slots, t.shift = make([]atomic.Uint64, size), uint(32-bits.TrailingZeros(uint(size)))
	for k := range old {
		if slot := old[k].Load(); slot != 0 {
			i := int(slot >> 32 >> t.shift)
			for t.slots[i].Load() != 0 {
				i = (i + 1) & (size - 1)
			}
			t.slots[i].Store(slot)
		}
	}
}

func (t *table) crowded() bool { return int(t.count.Load()) > len(t.slots)/2 }

// find gives the bucket of a key, and adds it if there is none.
func (w *worker) find(key []uint64) (ref, error) {
	h, t := hash(key), &w.table
	var fresh ref
	for i := int(h >> t.shift); ; i = (i + 1) & (len(t.slots) - 1) {
		slot := t.slots[i].Load()
		if slot == 0 {
			if fresh == 0 {
				var err error
				if fresh, err = w.blocks.alloc(1 + len(key)); err != nil {
					return 0, err
				}
				block := w.arena.from(fresh)
				block[0] = 0
				copy(block[1:], key)
			}
			if t.slots[i].CompareAndSwap(0, uint64(h)<<32|uint64(fresh)) {
				return fresh, w.countBucket()
			}
			slot = t.slots[i].Load()
		}
		if uint32(slot>>32) == h && equal(key, w.arena.from(ref(slot))[1:]) {
			return ref(slot), nil
		}
	}
}

func equal(key, words []uint64) bool {
	for i, word := range key {
		if words[i] != word {
			return false
		}
	}
	return true
}

func (w *worker) countBucket() error {
	w.stats.Discrete++
	t := &w.table
	if w.uncounted++; w.uncounted < tally {
		return nil
	}
	w.uncounted = 0
	if t.count.Add(tally); !t.crowded() {
		return nil
	}
	t.growing.RUnlock()
	defer t.growing.RLock()
	t.growing.Lock()
	defer t.growing.Unlock()
	if !t.crowded() {
		return nil
	}
	if len(t.slots) >= 1<<16 {
		if err := w.arena.reserve(budget.Bytes(16 * len(t.slots))); err != nil {
			return err
		}
	}
	t.resize(2 * len(t.slots))
	return nil
}
