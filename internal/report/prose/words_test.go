package prose

import (
	"math/big"
	"strings"
	"testing"

	"github.com/truesite/truesite"
)

func TestWords(t *testing.T) {
	ratio := func(a, b int64) truesite.Ratio { return truesite.NewRatio(big.NewRat(a, 1), big.NewRat(b, 1)) }
	for _, tt := range [][2]string{
		{AtMost(ratio(10, 3)), "3.34"}, // rounding down would promise too much
		{Gap(ratio(1_000_001, 1_000_000)), "0.0001%"},
		{Gap(ratio(83, 80)), "3.8%"},
		{Percent(big.NewRat(99_999, 100_000)), "99.999%"}, // not everyone
		{Percent(big.NewRat(1, 1)), "100%"},
		{Fraction(ratio(299, 101)), "299/101 (about 2.9604)"},
		{People(4220 * truesite.Person), "4,220 people"},
		{CommandLine("decide", "it's mine.csv", "--sites", "0,5"), `truesite decide 'it'\''s mine.csv' --sites 0,5`},
	} {
		if tt[0] != tt[1] {
			t.Errorf("got %q, want %q", tt[0], tt[1])
		}
	}
}

func TestALongTitleGetsItsOwnLine(t *testing.T) {
	var b strings.Builder
	term := NewTerminal(&b)
	term.Sections(Section{"Pool", "near"}, Section{"Swimming pool", "far"})
	if err := term.Flush(); err != nil {
		t.Fatal(err)
	}
	if want := "Pool       near\nSwimming pool\n           far\n"; b.String() != want {
		t.Errorf("got %q, want %q", b.String(), want)
	}
}
