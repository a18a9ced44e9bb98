package bound

import "math/bits"

// A set of outcomes has a bit for each.
type set uint64

func only(o int) set { return 1 << o }

func (s set) size() int  { return bits.OnesCount64(uint64(s)) }
func (s set) first() int { return bits.TrailingZeros64(uint64(s)) }

func (s set) each(yield func(int) bool) {
	for s != 0 && yield(s.first()) {
		s &= s - 1
	}
}
