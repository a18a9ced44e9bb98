package value

import (
	"errors"
	"testing"

	"github.com/truesite/truesite"
)

func showAmount(read func(Cell) (truesite.Weight, Note, error)) func(Cell) (string, error) {
	return func(c Cell) (string, error) {
		w, note, err := read(c)
		return noted(w.String(), note), err
	}
}

func TestAmounts(t *testing.T) {
	for _, tt := range []struct{ column, latitudes, decimal, want string }{
		{column: "weight|2|0.5|3e2|0.1234567", want: "2|0.5|300|0.123457~"},
		{column: "population|1.200|240", want: "1200|240"},
		{column: "Einwohner|1.200|2.400", want: "1200|2400"},
		{column: "households|1,200|240", want: "1200|240"},
		{column: "population|1.200|240", decimal: "point", want: "1.2|240"},
		{column: "population|1.200|0.5", want: "1.2|0.5"},
		{column: "population|=1.125|240", want: "1.125|240"},
		{column: "population (millions)|1.200|2.400", want: "1.2|2.4"},
		{column: "weight|1.200|2", want: "1.2|2"},
		{column: "weight|1.200|240", want: `!"1.200"|as 1.2 or as 1200`},
		{column: "weight|1.250|310", latitudes: "|47,2012", want: "1250|310"},
		{column: "weight|1,250|310", latitudes: "|47°12'07.5\"", want: "1250|310"},
		{column: "population|1.250|310", latitudes: "|47.2012", want: "!--decimal"},
		{column: "weight|20 people|1 person|5", want: "20|1|5"},
		{column: "weight|20 people|3 households", want: "!cannot be converted"},
		{column: "weight|2k", want: "!cannot be converted"},
		{column: "weight|20%", want: "!not a number"},
		{column: "weight|-2", want: "!negative"},
		{column: "weight|0.0000001", want: "!round to 0"},
		{column: "weight|5e12", want: "!past the limit"},
	} {
		c, cells := observe(Amount, tt.column)
		latitudes, _ := observe(Latitude, "lat"+tt.latitudes)
		o, _ := ParseOptions(Flags{Decimal: tt.decimal})
		SettleMarks(o, LikelyPoint, c, nil, latitudes)
		got, err := readAll(cells, showAmount(c.Amounts().Read))
		expect(t, tt.column, got, err, tt.want)
	}
}

func TestLaterRowsUnsettle(t *testing.T) {
	weights, _ := observe(Amount, "weight|1.250|2")
	latitudes, _ := observe(Latitude, "lat|47")
	weights.Partial, latitudes.Partial = true, true
	SettleMarks(Options{}, LikelyPoint, weights, latitudes)
	for text, unsettles := range map[string]bool{"3": false, "1.125": false, "240": true, "2,5": true, "3 people": true} {
		if _, _, err := weights.Amounts().Read(Cell{Text: text}); errors.Is(err, ErrUnsettled) != unsettles {
			t.Errorf("weight %s: got %v", text, err)
		}
	}
	if _, err := latitudes.Degrees().Read(Cell{Text: "47,5"}); !errors.Is(err, ErrUnsettled) {
		t.Errorf("the first decimal comma of a table: got %v", err)
	}
}

func TestStrengths(t *testing.T) {
	for column, want := range map[string]string{
		"Clinic|1|x|Yes|TRUE|✔️|Ja|oui|Sí|да|はい|Checked": "1|1|1|1|1|1|1|1|1|1|1",
		"Clinic||0|No|FALSE|-|nein|Non|нет|Unchecked":    "0|0|0|0|0|0|0|0|0",
		"Clinic|Clinic||clinic.":                         "1|0|1",
		"Clinic|2|0,25|x":                                "2|0.25|1",
		"Clinic|○|×|✓|✗":                                 "1|0|1|0",
		"Clinic|×||✗":                                    "1|0|1",
		"Clinic|Library":                                 "!not a tick",
		"Clinic|2 km":                                    "!not a tick",
		"Clinic|-1":                                      "!negative",
	} {
		c, cells := observe(Strength, column)
		SettleMarks(Options{}, EitherMark, c)
		got, err := readAll(cells, showAmount(c.Strengths().Read))
		expect(t, column, got, err, want)
	}
}
