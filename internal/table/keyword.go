package table

import (
	"slices"
	"strings"
)

// Every cell of a file is asked whether it starts or ends with a keyword: a word
// for totals or for notes. Two sieves spare nearly all of them the comparison
// with each word. The first looks up two bytes at each end, and the second three.

// The ends of a text.
const (
	atStart uint8 = 1 << iota
	atEnd
)

// keywordPairs and keywordTriples say at which end of a keyword some bytes stand.
var keywordPairs, keywordTriples [1 << 16]uint8

func pair(text string) uint16 { return uint16(text[0]) | uint16(text[1])<<8 }

// triple folds three bytes into an index. An odd factor spreads the third over all bits.
func triple(text string) uint16 { return pair(text) + uint16(text[2])*0x9e37 }

func init() {
	for _, word := range slices.Concat(totalsWords, averageWords, noteWords) {
		for _, w := range capitalisations(word) {
			keywordPairs[pair(w)] |= atStart
			keywordTriples[triple(w+":")] |= atStart
		}
	}
	for _, word := range totalsWords {
		for _, w := range capitalisations(word) {
			for _, label := range []string{w, w + ":", w + ")", w + " :"} {
				keywordPairs[pair(label[len(label)-2:])] |= atEnd
				keywordTriples[triple(label[len(label)-3:])] |= atEnd
			}
		}
	}
}

func capitalisations(word string) []string {
	letters := []rune(word)
	title := strings.ToUpper(string(letters[:1])) + string(letters[1:])
	return []string{word, strings.ToUpper(word), title}
}

// hasKeywordEdge is the first sieve.
func hasKeywordEdge(text string) bool {
	return len(text) >= 2 &&
		keywordPairs[pair(text)]&atStart|keywordPairs[pair(text[len(text)-2:])]&atEnd != 0
}

// mayHoldKeyword is both sieves.
func mayHoldKeyword(text string) bool {
	return len(text) >= 3 && hasKeywordEdge(text) &&
		keywordTriples[triple(text)]&atStart|keywordTriples[triple(text[len(text)-3:])]&atEnd != 0
}
