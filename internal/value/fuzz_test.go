package value

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
)

// FuzzLength compares the reader of plain decimals with the one for all forms.
func FuzzLength(f *testing.F) {
	for _, text := range []string{"12.5", "1,250", "-3 km", "12m 40ch", "12+34 ft", "1.234,5e3", "999999999.999999999 mi"} {
		f.Add(text, "x (m)", false)
	}
	f.Add("12.40", "m.ch", true)
	f.Fuzz(func(t *testing.T, text, header string, typed bool) {
		c, cell := NewColumn(Distance, header), Cell{Text: format.Trim(text), Typed: typed}
		c.Observe(cell)
		SettleMarks(Options{}, LikelyPoint, c)
		r := c.Distances("km")
		x, note, err := r.lengths.read(cell)
		want, wantNote, wantErr := r.lengths.readAnyForm(cell)
		if (x != want || note != wantNote || (err == nil) != (wantErr == nil)) && (!typed || wantErr == nil) {
			t.Errorf("got %v, %v, %v; want %v, %v, %v", x, note, err, want, wantNote, wantErr)
		}
		if x, _, _ = r.Read(cell); x < 0 || x > truesite.MaxPosition {
			t.Errorf("the distance is %v", x)
		}
	})
}

// FuzzConvert compares the conversion of units with exact fractions.
func FuzzConvert(f *testing.F) {
	f.Add(int64(1e9), uint8(mile), uint8(metre))
	f.Add(int64(-5), uint8(millimetre), uint8(centimetre))
	f.Add(int64(4e18), uint8(day), uint8(second))
	f.Fuzz(func(t *testing.T, n int64, from, to uint8) {
		a, b, p := unit(from)%unitCount, unit(to)%unitCount, truesite.Position(n)%truesite.MaxPosition
		if !convertible(a, b) {
			return
		}
		r := big.NewRat(int64(units[a].size), int64(units[b].size))
		want, wantErr := truesite.ParsePosition(r.Mul(r, big.NewRat(int64(p), 1e9)).FloatString(9))
		if got, _, err := rescale(p, a, b); got != want || (err == nil) != (wantErr == nil) {
			t.Errorf("got %v, %v; want %v, %v", got, err, want, wantErr)
		}
	})
}

// FuzzPositions checks that a position is within the limits, that a cell with
// more after it is refused, and that observing in part changes no result.
func FuzzPositions(f *testing.F) {
	for _, text := range []string{"9:30", "Mon 9h30", "9-11 am", "09:00-10:00", "17/01/30", "20261231T0930Z", "PT1H5M", "9.30", "3 km"} {
		f.Add(text, text, "10:00")
	}
	f.Fuzz(func(t *testing.T, site, first, second string) {
		if strings.Contains(site+first+second, "|") {
			return
		}
		tt := lineCase{sites: "time|" + site, agents: "time|" + first + "|" + second, habit: LikelyPoint}
		want, wantErr := tt.read(-1)
		if got, err := tt.read(1); err == nil && got != want {
			t.Errorf("one row gives %q; both give %q, %v", got, want, wantErr)
		}
		if _, ok := parseMoment(first + " ?"); ok {
			t.Errorf("%q is read with more after it", first)
		}
		c, cells := observe(Position, "time|"+first)
		if frame, err := NewFrame(Options{}, "", c, nil); err == nil {
			if x, _ := frame.Read(cells[0]); max(x, -x) > truesite.MaxPosition {
				t.Errorf("the position is %v", x)
			}
		}
	})
}

// FuzzAmount checks that weights and strengths are within the limits, and that
// a plain decimal has the value that the library gives it.
func FuzzAmount(f *testing.F) {
	for _, text := range []string{"240", "1.200", "0.5", "20 people", "yes", "4e12", "-0"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, cell := NewColumn(Amount, "weight"), Cell{Text: format.Trim(text)}
		c.Observe(cell)
		SettleMarks(Options{}, OnlyPoint, c)
		got, _, err := c.Amounts().Read(cell)
		if want, wantErr := truesite.ParseWeight(cell.Text); wantErr == nil && (err != nil || got != want) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
		strength, _, _ := c.Strengths().Read(cell)
		if min(got, strength) < 0 || max(got, strength) > truesite.MaxWeight {
			t.Errorf("got %v and %v", got, strength)
		}
	})
}

// FuzzCoordinates checks that coordinates are finite, and plain ones the nearest float.
func FuzzCoordinates(f *testing.F) {
	for _, text := range []string{"52.123456789012345", `52°7'12"N`, "49.5 14.0 412 4", "SRID=4326;POINT Z (1 2 3)", "N 49 30 E 14 01"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		cell := Cell{Text: text}
		c := NewColumn(Latitude, "lat")
		SettleMarks(Options{}, OnlyPoint, c)
		lat, err := c.Degrees().Read(cell)
		if want, ok := parseFloat(text); ok && (err != nil || lat != want) {
			t.Errorf("got %v, %v; want %v", lat, err, want)
		}
		p, _ := c.Pairs(false).Read(cell)
		x, _ := c.Floats("m").Read(cell)
		for _, v := range []float64{lat, p.X, p.Y, x} {
			if math.IsNaN(v) || math.IsInf(v, 0) {
				t.Errorf("got %v", v)
			}
		}
	})
}

// FuzzNeeds checks that facilities that were found are fit to be named, and that
// needs are sets of them.
func FuzzNeeds(f *testing.F) {
	for _, tt := range needsCases {
		f.Add(tt.cells)
	}
	f.Fuzz(func(t *testing.T, cells string) {
		var column NeedsColumn
		for line, text := range strings.Split(cells, "  ") {
			if err := column.Observe(format.Trim(text), line); err != nil {
				return
			}
		}
		r, err := column.Settle(0, nil)
		if err != nil {
			if _, ok := errors.AsType[*RowError](err); !ok {
				t.Errorf("%v names no row", err)
			}
			return
		}
		if _, err := CheckFacilities(r.Facilities); err != nil || len(r.Facilities) == 0 {
			t.Errorf("found %q: %v", r.Facilities, err)
		}
		for _, cell := range column.Texts() {
			needs, err := r.Read(cell.Text)
			if err == nil && (len(needs.Facilities) == 0 || !slices.IsSorted(needs.Facilities)) {
				t.Errorf("%q needs %v", cell.Text, needs)
			}
		}
	})
}
