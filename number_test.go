package truesite_test

import (
	"encoding/json"
	"errors"
	"math/big"
	"strconv"
	"strings"
	"testing"

	ts "github.com/truesite/truesite"
)

func TestParsePosition(t *testing.T) {
	for _, c := range []struct {
		text, want string
		err        error
	}{
		{"12.50", "12.5", nil},
		{"-.5", "-0.5", nil},
		{"+7.", "7", nil},
		{"-0", "0", nil},
		{"1.5E3", "1500", nil},
		{"0e99999999999", "0", nil},
		{"0.1000000000000", "0.1", nil},
		{"-4000000000", "-4000000000", nil},
		{"0.0000000015", "0.000000002", ts.ErrRounded},
		{"-0.0000000004", "0", ts.ErrRounded},
		{"1e-99999999999", "0", ts.ErrRounded},
		{"4000000000.000000001", "0", ts.ErrRange},
		{"1e99999999999", "0", ts.ErrRange},
		{"NaN", "0", strconv.ErrSyntax},
		{"", "0", strconv.ErrSyntax},
		{"1e", "0", strconv.ErrSyntax},
		{"1.2.3", "0", strconv.ErrSyntax},
		{"-+1", "0", strconv.ErrSyntax},
	} {
		if got, err := ts.ParsePosition(c.text); got.String() != c.want || !errors.Is(err, c.err) {
			t.Errorf("ParsePosition(%q) = %v, %v; want %s, %v", c.text, got, err, c.want, c.err)
		}
	}
}

func TestParseWeight(t *testing.T) {
	for text, want := range map[string]error{
		"2.5":       nil,
		"0.1234567": ts.ErrRounded,
		"-1":        ts.ErrRange,
		"-1e-9":     ts.ErrRange,
		"5e12":      ts.ErrRange,
		"":          strconv.ErrSyntax,
	} {
		if _, err := ts.ParseWeight(text); !errors.Is(err, want) {
			t.Errorf("ParseWeight(%q): %v, want %v", text, err, want)
		}
	}
}

func TestJSONIsExact(t *testing.T) {
	const text = `{"Position":-3999999999.999999999,"Need":1,"Weight":0.000001}`
	var a ts.Agent
	if err := json.Unmarshal([]byte(text), &a); err != nil || string(must(json.Marshal(a))) != text {
		t.Errorf("got %v, %v", a, err)
	}
	if err := json.Unmarshal([]byte(`{"Weight":1e-7}`), &a); !errors.Is(err, ts.ErrRounded) {
		t.Errorf("got %v, want a refusal to round", err)
	}
}

func FuzzParsePosition(f *testing.F) {
	for _, s := range []string{"1.5", "-2e-10", "0.0000000005", "4e9", "12345678901234567890"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		got, err := ts.ParsePosition(s)
		_, exponent, _ := strings.Cut(strings.ToLower(s), "e")
		if errors.Is(err, strconv.ErrSyntax) || len(exponent) > 4 {
			return
		}
		exact, ok := new(big.Rat).SetString(s)
		if !ok {
			t.Fatalf("accepted %q", s)
		}
		rounded, _ := new(big.Rat).SetString(exact.FloatString(9))
		if new(big.Rat).Abs(rounded).Cmp(big.NewRat(4e9, 1)) > 0 {
			if !errors.Is(err, ts.ErrRange) {
				t.Fatalf("%q: got %v, %v; want out of range", s, got, err)
			}
		} else if big.NewRat(int64(got), 1e9).Cmp(rounded) != 0 || (err == nil) != (rounded.Cmp(exact) == 0) {
			t.Fatalf("%q: got %v, %v; want %v", s, got, err, rounded)
		}
	})
}
