package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/testkit"
	"github.com/truesite/truesite/internal/value"
)

func seed(f *testing.F, lists ...[]reading) {
	for _, r := range slices.Concat(lists...) {
		if len(r.file) < 10_000 {
			f.Add(r.file)
		}
	}
}

// seedWith adds the other files of some cases.
func seedWith(f *testing.F, source func(Options) *format.Source, lists ...[]reading) {
	for _, r := range slices.Concat(lists...) {
		if s := source(r.options); s != nil {
			f.Add(string(testkit.Must(io.ReadAll(s.Reader()))))
		}
	}
}

// survives checks that a problem is read and can be measured, or else is refused
// with a message that names a file or a flag.
func survives(t *testing.T, r reading) {
	d, err := r.load()
	if err == nil && len(d.Facilities) <= 2 {
		if _, err := d.General(t.Context(), nil); err != nil && !errors.Is(err, truesite.ErrRange) {
			t.Errorf("it was read, but cannot be measured: %v", err)
		}
	}
	if err == nil {
		return
	}
	isNamed := func(name string) bool { return strings.Contains(err.Error(), name) }
	if errors.Is(err, value.ErrUnsettled) || !slices.ContainsFunc([]string{".csv", "--", "route", "anchor"}, isNamed) {
		t.Errorf("the error does not name its place: %v", err)
	}
}

func FuzzTable(f *testing.F) {
	seed(f, tables, numbers, needCases, tickCases, unitCases)
	f.Fuzz(func(t *testing.T, content string) {
		survives(t, reading{file: content})
		survives(t, reading{file: content, options: named("Clinic,Pool")})
		_, _ = Locate(t.Context(), Options{Agents: file("in.csv", content)}) // it must not panic
	})
}

func FuzzInstance(f *testing.F) {
	seed(f, instances, generalInstances)
	f.Fuzz(func(t *testing.T, content string) {
		survives(t, reading{file: content})
		_, _ = ReadSites(t.Context(), Options{Sites: file("in.csv", content)}) // it must not panic
	})
}

func FuzzPoints(f *testing.F) {
	seed(f, mapCases, surfaceCases, networkCases)
	f.Fuzz(func(t *testing.T, content string) {
		for _, o := range []Options{along(equator), sitesIn(stops, Options{}), sitesIn(corners, Options{}), over(path, Options{})} {
			survives(t, reading{file: content, options: o})
		}
	})
}

func FuzzSites(f *testing.F) {
	seedWith(f, func(o Options) *format.Source { return o.Sites }, siteCases, surfaceCases)
	f.Fuzz(func(t *testing.T, sites string) {
		survives(t, reading{file: "1\n", options: sitesIn(sites, built())})
		survives(t, reading{file: middle, options: sitesIn(sites, Options{})})
	})
}

func FuzzRoute(f *testing.F) {
	seedWith(f, func(o Options) *format.Source { return o.Route }, mapCases)
	f.Fuzz(func(t *testing.T, route string) { survives(t, reading{file: middle, options: along(route)}) })
}

func FuzzNetwork(f *testing.F) {
	seedWith(f, func(o Options) *format.Source { return o.Network }, networkCases)
	f.Fuzz(func(t *testing.T, network string) {
		survives(t, reading{file: "node\nb\n", options: over(network, Options{})})
		survives(t, reading{file: middle, options: over(network, sitesIn(stops, Options{}))})
	})
}

func FuzzDistances(f *testing.F) {
	seedWith(f, func(o Options) *format.Source { return o.Distances }, distanceCases)
	f.Fuzz(func(t *testing.T, table string) { survives(t, reading{file: twoPeople, options: given(table)}) })
}

// outcome is all that a reading gives, when it first observes so many rows.
func outcome(content string, rows int) (text string, isRefused bool) {
	ctx := context.Background()
	f, err := openFiles(ctx, Options{Agents: file("in.csv", content), SiteList: "Mill=0,5,10"}, sheet.AgentTable, true)
	var d *dataset.Dataset
	if err == nil {
		d, err = f.read(ctx, rows)
	}
	if err != nil {
		return err.Error(), true
	}
	return fmt.Sprint(summary(d), d.Facilities, d.Warnings, d.Demand), false
}

// agree checks that a file gives the same, however few rows settle it at first. If it
// has several faults, any may be named.
func agree(t *testing.T, content string, rows int) (isRefused bool) {
	want, isRefused := outcome(content, sheet.AllRows)
	if got, refused := outcome(content, rows); got != want && (!refused || !isRefused) {
		t.Fatalf("%q, after %d rows:\n%s\nbut after all:\n%s", content, rows, got, want)
	}
	return isRefused
}

func FuzzFirstRows(f *testing.F) {
	seed(f, tables, numbers, needCases, tickCases)
	f.Fuzz(func(t *testing.T, content string) { agree(t, content, 1) })
}

// The rows are mostly plain, so that each oddity comes after the columns are settled.
func TestTheFirstRowsSettleAsAllWould(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	oddities := []string{
		"", " ", "\"", "\"1\"", "\"1\n2\"", "1,5", "1.", ".5", "-", "-0", "1e2", "2 km", "Mill", "Total", "# x", "0",
		"NaN", "F3", "f1", "position", "1.250", "1.0000000001", "999999999.999999999", "\r", "\n", "é", ";", ",",
	}
	const rounds = 400
	refusals := 0
	for range rounds {
		separator, end := []string{",", ";", "\t"}[r.IntN(3)], []string{"\n", "\r\n"}[r.IntN(2)]
		header := []string{"position", "needs", "weight", "note"}[:1+r.IntN(4)]
		r.Shuffle(len(header), func(i, j int) { header[i], header[j] = header[j], header[i] })
		lines := []string{strings.Join(header, separator)}
		for range 1 + r.IntN(40) {
			usual := map[string]string{
				"position": fmt.Sprint(float64(r.IntN(2000)-500) / 4),
				"needs":    []string{"F1", "F2", "both"}[r.IntN(3)],
				"weight":   fmt.Sprint(r.IntN(9)),
				"note":     "ok",
			}
			var cells []string
			for _, column := range header {
				if r.IntN(40) == 0 {
					usual[column] = oddities[r.IntN(len(oddities))]
				}
				cells = append(cells, usual[column])
			}
			lines = append(lines, strings.Join(cells, separator))
		}
		if agree(t, strings.Join(lines, end), 1+r.IntN(3)) {
			refusals++
		}
	}
	if refusals < rounds/8 || refusals > rounds*7/8 {
		t.Errorf("%d files were refused, so one of the two kinds is hardly tested", refusals)
	}
}

func TestStylesThatShowOnlyLate(t *testing.T) {
	early := strings.Repeat("1,250;A\n", sheet.SampleRows)
	d := testkit.Must(reading{file: "position;needs\n" + early + "2,5;B\n"}.load())
	if got := summary(d); !strings.HasPrefix(got, "1.25/A; ") || !strings.HasSuffix(got, "2.5/B") || len(d.Warnings) > 0 {
		t.Errorf("read %.20s...%s, with the warnings %q", got, got[len(got)-20:], d.Warnings)
	}
}

// Many batches must come together in the order of the file, with their counts and lines.
func TestBatchesKeepTheirOrder(t *testing.T) {
	const rows = 60_000
	var content strings.Builder
	content.WriteString("name,position,needs,weight\n")
	for i := range rows {
		fmt.Fprintf(&content, "p%d,%d,%s,%d\n", i, i, []string{"A", "B", "A+B+C", ""}[i%4], i%5)
	}
	for _, cost := range []string{"farthest", "total"} {
		needs := map[string][]string{"farthest": {"needs="}}[cost] // which keeps it in the paper's model
		d := testkit.Must(reading{file: content.String(), options: Options{Cost: cost, Columns: needs}}.load())
		for i := range rows {
			a := d.Agent(i)
			if a.Name != fmt.Sprint("p", i) || a.Place.Position() != truesite.Position(i)*truesite.Unit ||
				a.Weight != truesite.Weight(i%5)*truesite.Person {
				t.Fatalf("agent %d is %+v", i, a)
			}
		}
		want := "12000 of 60000 rows have weight 0"
		if needs == nil {
			want += "|line 5: blank needs|15000 times"
		}
		if got := strings.Join(d.Warnings, "\n"); !holds(got, want) {
			t.Errorf("warned %q", got)
		}
	}
	_, err := reading{file: content.String() + "q,1,A,x\nr,y,A,1\n"}.load()
	testkit.Mentions(t, err, "line 60002", `"x"`)
}
