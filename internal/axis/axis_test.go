package axis

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/truesite/truesite"
)

func TestWriting(t *testing.T) {
	km, clock := Axis{Unit: "km"}, Axis{Kind: Clock}
	for _, tt := range [][2]string{
		{km.Position(-truesite.Unit / 4), "-0.25 km"},
		{clock.Position(25*Hour + 5*Minute + Second/2), "25:05:00.5"},
		{Axis{Kind: Clock12}.Position(10 * Minute), "12:10 AM"},
		{Axis{Kind: Clock12}.Position(12 * Hour), "12:00 PM"},
		{Axis{Kind: Date}.Position(-Day), "1969-12-31"},
		{Axis{Kind: Date}.Position(-Hour), "1969-12-31 23:00"},
		{Axis{Kind: DateTime, Unit: "UTC+01:00"}.Position(Day), "1970-01-02 0:00 UTC+01:00"},
		{km.Distance(big.NewRat(316295, 10)), "31629.5 km"},
		{km.Rounded(big.NewRat(2, 3)), "0.6667 km"},
		{Axis{Unit: "km", Surveyed: true}.Position(2_816_587_783_000), "2816.588 km"},
		{km.Rounded(new(big.Rat)), "0 km"},
		{clock.Distance(big.NewRat(90_060, 1)), "1 d 1 h 1 min"},
		{clock.Distance(big.NewRat(1, 2)), "0.5 s"},
		{Grouped("1234567.8912"), "1,234,567.8912"},
		{Grouped("123"), "123"},
		{fmt.Sprint(km.Ticks(-3*truesite.Unit, 42*truesite.Unit, 5)), "[0 10 20 30 40]"},
		{fmt.Sprint(clock.Ticks(9*Hour, 10*Hour, 3)), "[32400 34200 36000]"},
		{fmt.Sprint(km.Ticks(-truesite.MaxPosition, truesite.MaxPosition, 3)), "[0]"},
	} {
		if tt[0] != tt[1] {
			t.Errorf("got %q, want %q", tt[0], tt[1])
		}
	}
}
