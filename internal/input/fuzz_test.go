package input

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/testkit"
)

func seed(f *testing.F, lists ...[]reading) {
	for _, r := range slices.Concat(lists...) {
		if len(r.file) < 10_000 {
			f.Add(r.file)
		}
	}
}

// survives checks that a file is read, or refused with a message that says which file.
func survives(t *testing.T, r reading) {
	if _, err := r.load(); err != nil && (errors.Is(err, errSurprise) || !holds(err.Error(), "in.csv") && !strings.Contains(err.Error(), "--") && !strings.Contains(err.Error(), "route")) {
		t.Errorf("the error does not name its place: %v", err)
	}
}

func FuzzTable(f *testing.F) {
	seed(f, tables, numbers, needs)
	f.Fuzz(func(t *testing.T, file string) { survives(t, reading{file: file}) })
}

func FuzzInstance(f *testing.F) {
	seed(f, instances)
	f.Fuzz(func(t *testing.T, file string) { survives(t, reading{file: file}) })
}

func FuzzPoints(f *testing.F) {
	seed(f, maps)
	f.Fuzz(func(t *testing.T, file string) { survives(t, reading{file: file, options: along(equator)}) })
}

func FuzzRoute(f *testing.F) {
	for _, r := range maps {
		if r.options.Route != nil {
			f.Add(testkit.Must(readDocument(r.options.Route)))
		}
	}
	f.Fuzz(func(t *testing.T, route []byte) { survives(t, reading{file: middle, options: along(string(route))}) })
}

// FuzzWorksheet swaps the sheet of a sound workbook, since random bytes are no archive.
func FuzzWorksheet(f *testing.F) {
	const part = "xl/worksheets/sheet1.xml"
	open := func(file string) *zip.Reader {
		return testkit.Must(zip.NewReader(strings.NewReader(file), int64(len(file))))
	}
	books := workbooks()
	for _, r := range books[:7] {
		f.Add(testkit.Must(io.ReadAll(testkit.Must(open(r.file).Open(part)))))
	}
	base := open(books[2].file)
	f.Fuzz(func(t *testing.T, sheet []byte) {
		var file strings.Builder
		w := zip.NewWriter(&file)
		for _, entry := range base.File {
			if entry.Name != part {
				testkit.Must(0, w.Copy(entry))
			}
		}
		testkit.Must(testkit.Must(w.CreateHeader(&zip.FileHeader{Name: part})).Write(sheet))
		testkit.Must(0, w.Close())
		survives(t, reading{file: file.String(), options: Options{Limits: Limits{Unpacked: 1 << 20}}})
	})
}

// FuzzScanner holds the scanner to encoding/csv, wherever that takes the text.
func FuzzScanner(f *testing.F) {
	seed(f, tables)
	f.Fuzz(func(t *testing.T, file string) {
		reader := csv.NewReader(strings.NewReader(file))
		reader.FieldsPerRecord = -1
		want, err := reader.ReadAll()
		if err != nil || strings.Contains(file, "\r") || !utf8.ValidString(file) || len(file) > maxColumns {
			return
		}
		c := textTable(text("in.csv", file), ',').rows()
		for _, cells := range want {
			expected := record{}
			for _, s := range cells {
				expected.cells = append(expected.cells, cell{text: trim(s)})
			}
			for expected.width() > 0 {
				if got := testkit.Must(c.next()); got.width() > 0 {
					if !slices.Equal(got.texts(), expected.texts()) {
						t.Fatalf("got %q, want %q", got.texts(), expected.texts())
					}
					break
				}
			}
		}
	})
}

// FuzzCell checks that what is read as a number or a time is written back as the same.
func FuzzCell(f *testing.F) {
	for _, s := range []string{"1,234.5", "1.234,5 km", "12+345", "−1e3", "9:15 pm", "2026-03-04T09:00+01:00", "4 March 26", `52°7'12"N`, "52.1, 20.7"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		parsePair(s)
		if q, ok := parseQuantity(cell{text: s}); ok {
			for _, mark := range []byte{'.', ','} {
				decimal, valid := q.decimal(mark)
				if _, err := truesite.ParsePosition(decimal); valid && err != nil && !errors.Is(err, truesite.ErrRange) && !errors.Is(err, truesite.ErrRounded) {
					t.Errorf("%q became %q: %v", s, decimal, err)
				}
			}
		}
		if m, ok := parseMoment(s); ok {
			if x, err := m.position(dayFirst); err == nil {
				written := axis.Axis{Kind: m.kind}.Tick(x)
				again, _ := parseMoment(written)
				if y, err := again.position(dayFirst); x != y && err == nil {
					t.Errorf("%q was written as %q", s, written)
				}
			}
		}
	})
}

// outcome is all that a reading gives, with the fast path on blocks of a size, or off for 0.
func outcome(file string, blockSize int64) string {
	l := testkit.Must(newLoader(Options{Agents: text("in.csv", file), SiteList: "Mill=0,5,10"}))
	l.blockSize = blockSize
	d, err := l.load()
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(summary(d), d.Facilities, d.Warnings)
}

func FuzzFastPath(f *testing.F) {
	seed(f, tables, numbers, needs)
	f.Fuzz(func(t *testing.T, file string) {
		general := outcome(file, 0)
		for _, size := range []int64{1, 7, 32} {
			if fast := outcome(file, size); fast != general {
				t.Fatalf("on blocks of %d:\n%s\nbut the general reader gives\n%s", size, fast, general)
			}
		}
	})
}

// The rows are mostly plain, so that the fast path runs up to each oddity.
func TestFastPathAgreesWithTheGeneralReader(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	oddities := []string{"", " ", "\"", "\"1\"", "\"1\n2\"", "1,5", "1.", ".5", "-", "-0", "1e2", "2 km", "Mill", "Total", "# x", "0", "NaN", "F3", "f1", "position",
		"1.0000000001", "999999999.999999999", "1234567890", "\r", "\n", "é", ";", ","}
	errorsSeen := 0
	for round := range 1500 {
		separator, end := []string{",", ";", "\t"}[r.IntN(3)], []string{"\n", "\r\n"}[r.IntN(2)]
		columns := []string{"position", "needs", "weight", "note"}[:1+r.IntN(4)]
		r.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
		file := bytes.NewBufferString(strings.Join(columns, separator) + end)
		rows := 1 + r.IntN(40)
		if round%150 == 0 {
			rows += surveyRows // so that some oddities come after the survey
		}
		for row := range rows {
			var cells []string
			for _, c := range columns {
				cell := map[string]string{"position": fmt.Sprint(float64(r.IntN(2000)-500) / 4), "needs": []string{"F1", "F2", "both"}[r.IntN(3)], "weight": fmt.Sprint(r.IntN(9)), "note": "ok"}[c]
				if r.IntN(40) == 0 && row > rows-40 {
					cell = oddities[r.IntN(len(oddities))]
				}
				cells = append(cells, cell)
			}
			file.WriteString(strings.Join(cells, separator) + end)
		}
		general := outcome(file.String(), 0)
		if fast := outcome(file.String(), 1+r.Int64N(100)); fast != general {
			t.Fatalf("%q:\n%s\nbut the general reader gives\n%s", file, fast, general)
		}
		if strings.HasPrefix(general, "in.csv") {
			errorsSeen++
		}
	}
	if errorsSeen < 200 || errorsSeen > 1300 {
		t.Errorf("%d files were refused, so one of the two kinds is hardly tested", errorsSeen)
	}
}

func TestStylesThatShowOnlyLate(t *testing.T) {
	early := strings.Repeat("1,250;A\n", surveyRows)
	d := testkit.Must(reading{file: "position;needs\n" + early + "2,5;B\n"}.load())
	if got := summary(d); !strings.HasPrefix(got, "1.25/A; ") || !strings.HasSuffix(got, "2.5/B") || len(d.Warnings) > 0 {
		t.Errorf("read %.20s...%s, with the warnings %q", got, got[len(got)-20:], d.Warnings)
	}
}
