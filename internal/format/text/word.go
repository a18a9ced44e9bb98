package text

import (
	"encoding/binary"
	"math/bits"
)

// A word is eight bytes of text, the first one lowest. Looking at them all at
// once spares the branches, which a processor cannot foresee in random data.
type word uint64

// Marks has the high bit set in some bytes of a word.
type marks uint64

const (
	wordSize      = 8
	eachByte word = 0x0101010101010101
	highBits      = 0x80 * eachByte
)

// wordAt may read past the end of text, which must have the capacity.
func wordAt(text []byte, i int) word {
	return word(binary.LittleEndian.Uint64(text[i : i+wordSize]))
}

// each marks every byte that equals b.
func (w word) each(b byte) marks {
	w ^= word(b) * eachByte
	return marks(^(w&^highBits + ^highBits | w) & highBits)
}

// firstBelow marks the first byte that is less than b, and none before it.
// The limit b is at most 128.
func (w word) firstBelow(b byte) marks {
	return marks((w - word(b)*eachByte) &^ w & highBits)
}

// stops marks the first byte that equals that of the pattern or is a low control
// character, such as a line end, and none before it.
func (w word) stops(pattern word) marks { return (w ^ pattern).firstBelow(1) | w.firstBelow('\r'+1) }

// before counts the bytes before the first mark.
func (m marks) before() int { return bits.TrailingZeros64(uint64(m)) / 8 }

func (m marks) count() int { return bits.OnesCount64(uint64(m)) }
