package value

import (
	"testing"

	"github.com/truesite/truesite/internal/format"
)

// FuzzUsualForms checks that the short way reads nothing otherwise than the long way.
func FuzzUsualForms(f *testing.F) {
	for _, text := range []string{
		"14:30", "2:30 PM", "9:00-10:00", "2026-03-04", "2026-03-04T14:30:05+01:00",
		"24/03/2026", "3/4/2026 9:05:00 AM", "04.03.2026 14:30", "1.2.2026 9.30",
		"Mon 9:00", "Sunday 11:15 pm", "Sat 9:00-10:00", "Tue 25:00",
		"POINT (14.02 49.505)", "POINT(-1.5 2.5)", "POINT Z (14.02 49.505 412)", "POINT Z (1.5 2.5)",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = format.Trim(text)
		var short, long moment
		if short.readUsual(text) && (!long.readAnyForm(format.Fold(plainText(text))) || short != long) {
			t.Errorf("%q is read as %+v and as %+v", text, short, long)
		}
		var first, second pair
		if first.readUsualWKT(text) && (!second.readAnyForm(text) || first != second) {
			t.Errorf("%q is read as %+v and as %+v", text, first, second)
		}
	})
}
