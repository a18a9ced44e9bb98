package text

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/format"
)

// reference reads a text one byte at a time, and shares no code with the reader.
// It returns a line for each row that is not blank, and then one for any error.
func reference(text string, separator byte) []string {
	const (
		cellStart = iota
		bare
		quoted
		quoteInQuoted
		closed
	)
	var rows, cells []string
	var cell []byte
	state, line, rowLine := cellStart, 1, 1
	fail := func(err error) []string {
		return append(rows, fmt.Sprintf("t, line %d: %v", rowLine, err))
	}
	text += "\n"
	for i := range len(text) {
		b := text[i]
		endsLine := b == '\n' || b == '\r' && text[i+1] != '\n'
		if endsLine {
			line++
		}
		switch {
		case state == quoted && b == '"':
			state = quoteInQuoted
		case state == quoted, state == quoteInQuoted && b == '"':
			state, cell = quoted, append(cell, b)
		case state == cellStart && b == ' ', b == '\r' && !endsLine:
		case state == cellStart && b == '"':
			state = quoted
		case b == separator, endsLine:
			content := format.Trim(string(cell))
			if state == bare {
				content = format.Trim(guarded.ReplaceAllString(content, "$1"))
			}
			cells = append(cells, content)
			state, cell = cellStart, nil
			if endsLine {
				rows = appendRow(rows, rowLine, cells)
				cells, rowLine = nil, line
			}
		case state == cellStart, state == bare:
			state, cell = bare, append(cell, b)
		case b == ' ', b == '\t', b == '\x1a':
			state = closed
		default:
			return fail(errAfterQuote)
		}
	}
	if state == quoted {
		return fail(errOpenQuote)
	}
	return rows
}

var guarded = regexp.MustCompile(`^="([^"]*)"$`)

func appendRow(rows []string, line int, cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 {
		return rows
	}
	return append(rows, fmt.Sprintf("%d %q", line, cells))
}

// A lister is a worker that lists the rows as reference does.
type lister struct {
	part []string
	all  *[]string
}

func (l *lister) Parse(rows []format.Record) error {
	l.part = nil
	for _, r := range rows {
		l.part = append(l.part, fmt.Sprintf("%d %q", r.Line, r.Texts()))
	}
	return nil
}

func (l *lister) Merge() error {
	*l.all = append(*l.all, l.part...)
	return nil
}

func list(t *format.Table) []string {
	var all []string
	err := t.Scan(context.Background(), nil, func() format.Worker { return &lister{all: &all} })
	if err != nil {
		all = append(all, err.Error())
	}
	return all
}

func source(text string) *format.Source { return format.Bytes("t", []byte(text)) }

var separators = []byte{',', ';', '\t', ' ', NoSeparator}

func checkAgainstReference(t *testing.T, text string, separator byte, block int) {
	t.Helper()
	got, want := list(newTable(source(text), separator, block)), reference(text, separator)
	if !slices.Equal(got, want) {
		t.Fatalf("%q split at %q in blocks of %d:\n got %q\nwant %q", text, separator, block, got, want)
	}
}

func TestBlocksAgreeWithReference(t *testing.T) {
	pieces := []string{
		"1.5", "Mill", "a longer name", "é", "", " ", "\t", `5"`, `47°3'12"N`, "\u00a0x", "\x01",
		`="007"`, `="`, `="a"&"b"`,
		`""`, `"a"`, `"a,b;c"`, "\"a\nb\"", "\"\r\n\"", `"a ""b"""`, ` "a" `, `""""`, "\"a,\n\"",
	}
	ends := []string{"\n", "\r\n", "\r", "\n\n"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		separator := separators[random.IntN(len(separators))]
		var text strings.Builder
		for range random.IntN(40) {
			text.WriteString(pieces[random.IntN(len(pieces))])
			switch n := random.IntN(100); {
			case n < 30 || n < 98 && separator == NoSeparator:
				text.WriteString(ends[random.IntN(len(ends))])
			case n < 98:
				text.WriteByte(separator)
			case n == 98:
				text.WriteByte('"')
			}
		}
		checkAgainstReference(t, text.String(), separator, 1+random.IntN(60))
	}
}

func FuzzBlocks(f *testing.F) {
	f.Add("a,b\r\n\"c\n\"\"d\",e\r1, \"2\" \n5\",\"", uint8(0), uint8(3))
	f.Add("a b  \"c d\"\n \"\n\" x", uint8(3), uint8(0))
	f.Fuzz(func(t *testing.T, text string, separator, block uint8) {
		if len(text) < format.MaxColumns {
			text = strings.ToValidUTF8(text, "?")
			checkAgainstReference(t, text, separators[int(separator)%len(separators)], 1+int(block))
			list(Read(source(text), Options{Known: known}))
		}
	})
}

func TestLimits(t *testing.T) {
	long := strings.Repeat
	for name, c := range map[string]struct{ text, want string }{
		"longest cell":  {"a\n" + long("x", format.MaxCell), `2 ["xxx`},
		"long cell":     {"a\n" + long("x", format.MaxCell+1), "line 2: a cell is past the limit of 64 KiB"},
		"long line":     {"a\n" + long(long("x", 999)+",", 1100) + "\nb", "line 2: the line is past"},
		"endless line":  {"a\n" + long("1", 3*format.MaxLine), "line 2: the line is past"},
		"endless quote": {"a\n\"" + long("1\n", 2*format.MaxLine), "line 2: the line is past"},
		"spare columns": {"a" + long(",", 3*format.MaxColumns), `1 ["a"]`},
		"wide row":      {"a" + long(",", format.MaxColumns) + "b", "line 1: the row is past the limit of 16384"},
	} {
		rows := list(Table(source(c.text), ','))
		if got := rows[len(rows)-1]; !strings.Contains(got, c.want) {
			t.Errorf("%s: got %.100s, want %s", name, got, c.want)
		}
	}
}

func known(row []string) int {
	n := 0
	for _, heading := range row {
		if heading == "km" || heading == "name" {
			n++
		}
	}
	return n
}

func TestSeparators(t *testing.T) {
	for _, c := range []struct {
		text         string
		decimalComma bool
		want         byte
	}{
		{text: "name,km\nA;B,1\n", want: ','},
		{text: "name;km\nA;1,5\n", want: ';'},
		{text: "name\tkm\nA, B\t1,5\n", want: '\t'},
		{text: "name|km\rA|1\r", want: '|'},
		{text: "name  km\nA 1\n", want: ' '},
		{text: "A title, with a comma\nwho;where\nA;1\nB;2\n", want: ';'},
		{text: "sep=^\nname^km\nA^1\n", want: '^'},
		{text: "\"sep=;\"\r\n1,5\r\n", want: ';'},
		{text: "km\n1,5\n2,5\n", want: NoSeparator},
		{text: "km\n1,,\n2,,\n3,,\n", want: ','},
		{text: "km\n1,5;;\n2;;\n3,5;;\n", want: ';'},
		{text: "km,\n1\n2\n", want: ','},
		{text: "1,5\n2,5\n", want: ','},
		{text: "1,5\n2,5\n", decimalComma: true, want: NoSeparator},
		{text: "Upper farms\nOld town\n", want: NoSeparator},
	} {
		got := Read(source(c.text), Options{Known: known, DecimalComma: c.decimalComma}).Separator
		if got != c.want {
			t.Errorf("%q: got %q, want %q", c.text, got, c.want)
		}
	}
}

type idler struct{}

func (idler) Parse([]format.Record) error { return nil }
func (idler) Merge() error                { return nil }

func newIdler() format.Worker { return idler{} }

func rows(n int, layout string) *format.Source {
	random := rand.New(rand.NewPCG(1, 1))
	needs := []string{"F1", "F2", "both"}
	var text []byte
	for range n {
		text = fmt.Appendf(text, layout, 1000*random.Float64(), needs[random.IntN(3)], random.IntN(100))
	}
	return format.Bytes("t", text)
}

func TestRowsAllocateNothing(t *testing.T) {
	const n = 20_000
	table := newTable(rows(n, "%.3f,\"%s,\n\"\"a\"\"\", %d\r\n"), ',', 1024)
	allocations := testing.AllocsPerRun(1, func() {
		read := 0
		for cursor := table.Cursor(); cursor.Next(); {
			read++
		}
		if read != n {
			t.Errorf("read %d rows of %d", read, n)
		}
	})
	if allocations > n/100 {
		t.Errorf("%v allocations for %d rows", allocations, n)
	}
}

func BenchmarkScan(b *testing.B) {
	const n = 1_000_000
	for name, layout := range map[string]string{
		"plain":  "%.3f,%s,%d\n",
		"crlf":   "%.6f,%s,%d\r\n",
		"quoted": "\"%.3f\",\"%s\",\"%d\"\n",
	} {
		table := Table(rows(n, layout), ',')
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := table.Scan(b.Context(), nil, newIdler); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/n, "ns/row")
		})
	}
}
