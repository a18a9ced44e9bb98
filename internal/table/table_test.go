package table

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/text"
	"github.com/truesite/truesite/internal/testkit"
)

// The tests stand in for a caller that knows a few headings. All data is made up.
var roles = map[string]string{
	"km": "place", "position": "place", "location": "place", "distance": "place", "q1": "place",
	"name": "name", "population": "amount", "needs": "needs",
}

func roleOf(heading string) string {
	heading, _, _ = strings.Cut(heading, " (")
	return roles[strings.ToLower(heading)]
}

func known(row []string) int {
	found := map[string]bool{}
	for _, heading := range row {
		found[roleOf(heading)] = true
	}
	delete(found, "")
	if !found["place"] {
		return 0
	}
	return len(found)
}

var number = regexp.MustCompile(`^(Tue )?-?\d[\d.,' :-]*( km)?$`)

var options = Options{
	Known:   known,
	IsValue: func(c format.Cell) bool { return number.MatchString(c.Text) },
	IsUnit:  func(s string) bool { return s == "km" || s == "m" },
}

func csv(content string) *format.Table {
	return text.Read(format.Bytes("t", []byte(content)), text.Options{Known: known})
}

func use(t *Table) Use {
	column := func(role string) int {
		return slices.IndexFunc(t.Names(), func(name string) bool { return roleOf(name) == role })
	}
	return Use{
		Place:   max(column("place"), 0),
		Name:    column("name"),
		Amounts: []int{column("amount")},
		Needs:   []int{column("needs")},
		IsPlace: func(text string) bool { return text == "Mill" },
	}
}

// An outcome is what became of a table.
type outcome struct {
	columns  string // the names, each with its group and option
	skipped  string // the line and kind of each
	lines    []int  // of the data
	warnings string
	err      error
}

func read(ctx context.Context, source *format.Table) (o outcome) {
	t, err := Find(source, options)
	if err != nil {
		return outcome{err: err}
	}
	var columns, skipped []string
	for _, c := range t.Columns {
		if c.Group != "" {
			c.Name += "<" + c.Group + "/" + c.Option + ">"
		}
		columns = append(columns, c.Name)
	}
	o.columns = strings.Join(columns, "|")
	data, err := t.Data(ctx, use(t))
	if err != nil {
		return outcome{err: err}
	}
	o.err = data.Scan(ctx, nil, func() format.Worker { return &lineLister{all: &o.lines} })
	for _, s := range data.Skipped() {
		skipped = append(skipped, fmt.Sprint(s.Line, " ", s.Kind))
	}
	o.skipped, o.warnings = strings.Join(skipped, ", "), strings.Join(data.Warnings(), "\n")
	return o
}

type lineLister struct {
	rows []format.Record
	all  *[]int
}

func (l *lineLister) Parse(rows []format.Record) error {
	l.rows = rows
	return nil
}

func (l *lineLister) Merge() error {
	for _, r := range l.rows {
		*l.all = append(*l.all, r.Line)
	}
	return nil
}

// checkAccounts checks that each row is data, or skipped, or the main row of the header.
func checkAccounts(t *testing.T, source *format.Table, o outcome) {
	t.Helper()
	rows := 0
	for cursor := source.Cursor(); cursor.Next(); {
		if !strings.HasPrefix(firstText(cursor.Record()), "sep=") {
			rows++
		}
	}
	listed := len(o.lines) + len(strings.FieldsFunc(o.skipped, func(r rune) bool { return r == ',' }))
	if o.err == nil && listed != rows && listed != rows-1 {
		t.Errorf("of %d rows, %v are data and %q skipped", rows, o.lines, o.skipped)
	}
}

type example struct {
	name, file       string
	merged           []format.Area
	columns, skipped string // the columns are not checked if empty
	warns, refused   string
}

func check(t *testing.T, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			source := csv(e.file)
			source.Merged, source.Workbook = e.merged, e.merged != nil
			o := read(t.Context(), source)
			if o.err != nil || e.refused != "" {
				if e.refused == "" || !strings.Contains(fmt.Sprint(o.err), e.refused) {
					t.Fatalf("got the error %v, want %q", o.err, e.refused)
				}
				return
			}
			if e.columns != "" && o.columns != e.columns {
				t.Errorf("columns %.200s, want %s", o.columns, e.columns)
			}
			if o.skipped != e.skipped {
				t.Errorf("skipped %q, want %q", o.skipped, e.skipped)
			}
			if !strings.Contains(o.warnings, e.warns) {
				t.Errorf("warned %q, want %q", o.warnings, e.warns)
			}
			checkAccounts(t, source, o)
		})
	}
}

func TestEmpty(t *testing.T) {
	if o := read(t.Context(), csv("\n,,\n")); !errors.Is(o.err, ErrEmpty) {
		t.Errorf("got %v", o.err)
	}
}

func TestFaultyCells(t *testing.T) {
	faulty := format.Cell{Text: "#N/A", Faulty: true}
	rows := []format.Record{
		{Line: 1, Cells: []format.Cell{{Text: "km"}, {Text: "remark"}, {Text: "needs"}}},
		{Line: 2, Cells: []format.Cell{{Text: "1"}, faulty, {Text: "Clinic"}}},
		{Line: 3, Cells: []format.Cell{{Text: "2"}, {}, faulty}},
	}
	source := &format.Table{Name: "b", RowWord: "row", Workbook: true, Open: format.Stored(rows)}
	o := read(t.Context(), source)
	if !slices.Equal(o.lines, []int{2}) || !strings.Contains(fmt.Sprint(o.err), `row 3: "#N/A" under "needs"`) {
		t.Errorf("read the rows %v, then %v", o.lines, o.err)
	}
}

// TestSectionsAcrossBatches has sums and notes that depend on rows in other batches.
func TestSectionsAcrossBatches(t *testing.T) {
	const sections, rows = 4, 5000
	var file strings.Builder
	var want []string
	file.WriteString("name,km,population\n")
	for section := 1; section <= sections; section++ {
		for i := range rows {
			fmt.Fprintf(&file, "Farm %d,%d.5,%d\n", i, i, section)
		}
		fmt.Fprintf(&file, "District %d total,7,%d\n", section, section*rows)
		want = append(want, fmt.Sprint(1+section*(rows+1), " totals"))
	}
	file.WriteString("Total Wood,3,40\n\nAll made up\n")
	want = append(want, fmt.Sprint(4+sections*(rows+1), " note"))
	o := read(t.Context(), csv(file.String()))
	if o.err != nil || o.skipped != strings.Join(want, ", ") || len(o.lines) != sections*rows+1 {
		t.Errorf("%d rows of data, skipped %s, error %v", len(o.lines), o.skipped, o.err)
	}
	if !slices.IsSorted(o.lines) {
		t.Error("the rows are out of order")
	}
}

func FuzzStructure(f *testing.F) {
	for _, e := range slices.Concat(headers, totals, notes) {
		f.Add(e.file)
	}
	f.Add(villages + ",4at,")
	f.Fuzz(func(t *testing.T, file string) {
		source := csv(strings.ReplaceAll(strings.ToValidUTF8(file, "?"), "sep=", ""))
		o := read(t.Context(), source)
		checkAccounts(t, source, o)

		checkGlance(t, source)
	})
}

// checkGlance checks that no suspect row would pass at a glance in a large table.
func checkGlance(t *testing.T, source *format.Table) {
	table, err := Find(source, options)
	if err != nil {
		return
	}
	d, err := table.Data(t.Context(), use(table))
	if err != nil {
		return
	}
	d.small = false
	for cursor := source.Cursor(); cursor.Next(); {
		r := cursor.Record()
		if d.plainRows([]format.Record{r}) == 1 && d.isSuspect(r) && !table.repeatsHeader(r) {
			t.Errorf("line %d passes at a glance", r.Line)
		}
	}
}

type idler struct{}

func (idler) Parse([]format.Record) error { return nil }
func (idler) Merge() error                { return nil }

func BenchmarkData(b *testing.B) {
	const n = 1_000_000
	random := rand.New(rand.NewPCG(1, 1))
	needs := []string{"F1", "F2", "both"}
	file := []byte("position,needs,population\n")
	for range n {
		file = fmt.Appendf(file, "%.3f,%s,%d\n", 1000*random.Float64(), needs[random.IntN(3)], random.IntN(100))
	}
	t := testkit.Must(Find(csv(string(file)), options))
	data := testkit.Must(t.Data(b.Context(), use(t)))
	for b.Loop() {
		testkit.Check(data.Scan(b.Context(), nil, func() format.Worker { return idler{} }))
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/n, "ns/row")
}
