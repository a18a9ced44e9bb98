package value

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/testkit"
)

// TestAppendPlainAgreesWithRead settles columns on a few random cells, and then
// reads other cells both ways.
func TestAppendPlainAgreesWithRead(t *testing.T) {
	texts := strings.Fields("0 7 -3 42 1200 1.200 1,200 12.5 12,5 -0.25 9.30 0930 5km 1e3 x 9:30 " +
		"0.0000001 0.1234567891 3999999999 4000000001 99999999999999999999 1. .5")
	headers := []string{"x", "km", "time", "population", "lon (W)", "miles.chains"}
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	taken := map[Role]int{}
	for range 500 {
		role := []Role{Position, Amount, Longitude}[random.IntN(3)]
		column, _ := observe(role, pick(headers)+"|"+pick(texts)+"|"+pick(texts))
		column.Partial = random.IntN(2) == 0
		SettleMarks(Options{}, LikelyPoint, column)
		sites, _ := observe(Position, "x|0|5")
		frame, err := NewFrame(Options{}, "", sites, nil)
		testkit.Check(err)
		for _, text := range texts {
			c := Cell{Text: text, Typed: !strings.Contains(text, ",") && random.IntN(4) == 0}
			rows := []format.Record{{Cells: []format.Cell{{Text: c.Text, Typed: c.Typed}}}, {}}
			var n int
			var same bool
			switch role {
			case Position:
				r := frame.Positions(column, sites)
				want, note, err := r.Read(c)
				got := r.AppendPlain(nil, rows, 0)
				n, same = len(got), len(got) == 1 && got[0] == want && note == 0 && err == nil
			case Amount:
				want, note, err := column.Amounts().Read(c)
				got := column.Amounts().AppendPlain(nil, rows, 0)
				n, same = len(got), len(got) == 1 && got[0] == want && note == 0 && err == nil
			default:
				want, err := column.Degrees().Read(c)
				got := column.Degrees().AppendPlain(nil, rows, 0)
				n, same = len(got), len(got) == 1 && got[0] == want && err == nil
			}
			if n > 0 && !same {
				t.Fatalf("%+v under %q is read in two ways", c, column.text)
			}
			taken[role] += n
		}
	}
	if min(taken[Position], taken[Amount], taken[Longitude]) < 100 {
		t.Errorf("too few cells were plain: %v", taken)
	}
}
