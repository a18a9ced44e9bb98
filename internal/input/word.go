package input

import (
	"encoding/binary"
	"math/bits"
)

// A word is eight bytes of text, the first one lowest. Looking at them all at
// once spares the branches, which a processor cannot foresee in random data.
type word uint64

const (
	wordSize      = 8
	eachByte word = 0x0101010101010101
	highBits      = 0x80 * eachByte
)

// wordAt may read past the end of text, which must have the capacity.
func wordAt(text []byte, i int) word { return word(binary.LittleEndian.Uint64(text[i : i+wordSize])) }

// before counts the bytes before the first whose high bit is set.
func (w word) before() int { return bits.TrailingZeros64(uint64(w&highBits)) / 8 }

// matches sets the high bit of the first byte that equals b, and of none before it.
func (w word) matches(b byte) word {
	w ^= word(b) * eachByte
	return (w - eachByte) &^ w
}

// prefix keeps the first n bytes.
func (w word) prefix(n int) word { return w &^ (^word(0) << (8 * uint(n))) }

// cellEnd returns the index of the first line end, or of the given byte.
func cellEnd(text []byte, i int, end byte) int {
	for {
		w := wordAt(text, i)
		n := (w.matches(end) | w.matches('\n') | w.matches('\r')).before()
		if i += n; n < wordSize {
			return i
		}
	}
}
