package network

import (
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"strings"
)

// names numbers the names of nodes. With a million of them it is several times
// faster than a map: a short name lies in its slot, so that finding it takes one
// read of memory, and there are no pointers for the garbage collector to follow.
type names struct {
	text  strings.Builder // all names, end to end
	ends  []int
	slots []slot // open addressing; the length is a power of two
	seed  maphash.Seed
	mix   uint64
}

type slot struct {
	key    uint64 // the name itself if it is short, or else its hash
	size   int32
	number int32 // from 1; 0 marks a free slot
}

// shortName is the most bytes that fit in a key.
const shortName = 8

func newNames() *names {
	return &names{ends: []int{0}, slots: make([]slot, 16), seed: maphash.MakeSeed(), mix: rand.Uint64()}
}

func (t *names) count() int { return len(t.ends) - 1 }

func (t *names) name(v int32) string { return t.text.String()[t.ends[v]:t.ends[v+1]] }

func (t *names) key(name string) uint64 {
	if len(name) > shortName {
		return maphash.String(t.seed, name)
	}
	var key uint64
	for i := range len(name) {
		key = key<<8 | uint64(name[i])
	}
	return key
}

// home returns the first slot to try for a key. Short names that differ only in
// the low bits of their last byte get neighbouring slots, since tables tend to
// list them together.
func (t *names) home(key uint64) int {
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴/φ, which spreads consecutive numbers well
	high, low := bits.Mul64(key>>2^t.mix, golden)
	return int(((high^low)*golden>>32 + key&3) & uint64(len(t.slots)-1))
}

// probe returns the slot that holds a name, or the free one where it belongs.
func (t *names) probe(name string, key uint64) *slot {
	for i := t.home(key); ; i = (i + 1) & (len(t.slots) - 1) {
		s := &t.slots[i]
		if s.number == 0 {
			return s
		}
		if s.key == key && int(s.size) == len(name) &&
			(len(name) <= shortName || t.name(s.number-1) == name) {
			return s
		}
	}
}

func (t *names) find(name string) (int32, bool) {
	s := t.probe(name, t.key(name))
	return s.number - 1, s.number != 0
}

// add returns the number of a name, and copies the name if it is new.
func (t *names) add(name string) int32 {
	key := t.key(name)
	s := t.probe(name, key)
	if s.number != 0 {
		return s.number - 1
	}
	t.text.Grow(len(name)) // which doubles it, unlike a write
	t.text.WriteString(name)
	t.ends = append(withRoom(t.ends), t.text.Len())
	*s = slot{key: key, size: int32(len(name)), number: int32(t.count())}
	if 2*t.count() > len(t.slots) {
		t.grow()
	}
	return int32(t.count() - 1)
}

func (t *names) grow() {
	old := t.slots
	t.slots = make([]slot, 2*len(old))
	for _, s := range old {
		if s.number == 0 {
			continue
		}
		i := t.home(s.key)
		for t.slots[i].number != 0 {
			i = (i + 1) & (len(t.slots) - 1)
		}
		t.slots[i] = s
	}
}
