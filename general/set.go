package general

import (
	"iter"
	"math/bits"
)

// A Set is a set of facilities. Bit f stands for the facility of index f.
type Set uint64

// SetOf returns the set of the given facilities. It ignores an index that is
// negative, or not below [MaxFacilities].
func SetOf(facilities ...int) Set {
	var s Set
	for _, f := range facilities {
		s |= only(f)
	}
	return s
}

// only returns the set that holds f alone.
func only(f int) Set { return 1 << uint(f) }

// firstN returns the set of the facilities 0 to n-1.
func firstN(n int) Set { return only(n) - 1 }

// Has reports whether facility f is in the set.
func (s Set) Has(f int) bool { return s&only(f) != 0 }

// Len returns the number of facilities in the set.
func (s Set) Len() int { return bits.OnesCount64(uint64(s)) }

// All yields the facilities of the set in order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := s; rest != 0; rest &= rest - 1 {
			if !yield(rest.first()) {
				return
			}
		}
	}
}

// first returns the earliest facility of a set that is not empty.
func (s Set) first() int { return bits.TrailingZeros64(uint64(s)) }
