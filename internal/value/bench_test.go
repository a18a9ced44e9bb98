package value

import (
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

// usualCells returns a function that reads each of the commonest forms of a cell.
func usualCells(tb testing.TB) map[string]func() error {
	position := func(sites, text string) func() error {
		other, _ := observe(Position, sites)
		c, cells := observe(Position, "x|"+text)
		c.Partial = true
		SettleMarks(Options{}, LikelyPoint, c)
		f, err := NewFrame(Options{}, "", other, c)
		if err != nil {
			tb.Fatal(err)
		}
		r := f.Positions(c, other)
		return func() error { _, _, err := r.Read(cells[0]); return err }
	}
	weight, weights := observe(Amount, "weight|240")
	latitude, latitudes := observe(Latitude, "lat|52.123456")
	pair, pairs := observe(Pair, "gps|49.505 14.02 412.5 4.0")
	amounts, degrees, points := weight.Amounts(), latitude.Degrees(), pair.Pairs(false)
	var column NeedsColumn
	if err := column.Observe("Clinic, Library", 2); err != nil {
		tb.Fatal(err)
	}
	needs, err := column.Settle(0, nil)
	if err != nil {
		tb.Fatal(err)
	}
	observer := NewColumn(Position, "x")
	return map[string]func() error{
		"decimal":  position("x|0", "1234.56"),
		"comma":    position("x|0", "12,5"),
		"unit":     position("km|0", "1250 m"),
		"clock":    position("x|9:00", "14:30"),
		"pm":       position("x|9:00", "2:30 PM"),
		"date":     position("x|2026-01-01", "2026-03-04"),
		"datetime": position("x|2026-01-01T09:00Z", "2026-03-04T14:30:05+01:00"),
		"weekday":  position("x|Mon 9:00", "Tue 14:30"),
		"slashes":  position("x|2026-01-01", "24/03/2026 14:30"),
		"wkt":      func() error { _, err := points.Read(Cell{Text: "POINT Z (14.02 49.505 412)"}); return err },
		"weight":   func() error { _, _, err := amounts.Read(weights[0]); return err },
		"degrees":  func() error { _, err := degrees.Read(latitudes[0]); return err },
		"pair":     func() error { _, err := points.Read(pairs[0]); return err },
		"needs":    func() error { _, err := needs.Read("Clinic, Library"); return err },
		"observe":  func() error { observer.Observe(Cell{Text: "1234.56"}); return nil },
	}
}

func TestUsualCellsDoNotAllocate(t *testing.T) {
	for name, read := range usualCells(t) {
		var err error
		if n := testing.AllocsPerRun(10, func() { err = read() }); n > 0 || err != nil {
			t.Errorf("%s: %v allocations, %v", name, n, err)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for name, read := range usualCells(b) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := read(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkSettleNeeds finds 12 facilities in a column that has every set of them.
func BenchmarkSettleNeeds(b *testing.B) {
	names := strings.Split("Clinic,Library,Pool,Post Office,School,Market,Gym,Bank,Depot,Nursery,Theatre,Dentist", ",")
	var column NeedsColumn
	for set := 1; set < 1<<len(names); set++ {
		var cell []string
		for i, name := range names {
			if set>>i&1 == 1 {
				cell = append(cell, name)
			}
		}
		testkit.Check(column.Observe(strings.Join(cell, ", "), set))
	}
	for b.Loop() {
		if r := testkit.Must(column.Settle(0, nil)); len(r.Facilities) != len(names) {
			b.Fatal(r.Facilities)
		}
	}
}
