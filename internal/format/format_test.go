package format

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/truesite/truesite/internal/testkit"
)

func TestOpen(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "a.csv")
	testkit.Check(os.WriteFile(path, []byte("abc"), 0o600))
	const sum = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" // from FIPS 180
	for _, name := range []string{path, "-"} {
		s := testkit.Must(Open(name, strings.NewReader("abc")))
		if got := testkit.Must(s.Fingerprint()); got.SHA256 != sum {
			t.Errorf("%s: got %v", name, got)
		}
		s.Close()
	}
	for name, want := range map[string]string{folder: "is a folder", path + "x": "no such file"} {
		if _, err := Open(name, nil); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func TestFileThatShrinks(t *testing.T) {
	s := newSource("s", strings.NewReader("abc"), 5)
	if _, err := s.Head(5); err == nil || errors.Is(err, io.EOF) {
		t.Errorf("got %v, which would pass for the end of the rows", err)
	}
}

func TestDecode(t *testing.T) {
	const text = "km,needs\n1,Bäder\n2,Café\n"
	encode := func(e Encoding, s string) string { return testkit.Must(e.NewEncoder().String(s)) }
	long := strings.Repeat("駅,é\n", validChunk/2) // its chunks and stretches cut characters in two
	for name, c := range map[string]struct{ file, named, want, says string }{
		"UTF-8":          {file: text, want: text},
		"marked":         {file: byteOrderMark + text, want: text},
		"UTF-8 anyway":   {file: text, named: "cp932", want: text},
		"long":           {file: "a" + long, want: "a" + long},
		"UTF-16":         {file: encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text), want: text},
		"bare UTF-16":    {file: encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text), want: text},
		"UTF-32":         {file: encode(utf32.UTF32(utf32.BigEndian, utf32.UseBOM), text), want: text},
		"Windows-1252":   {file: encode(charmap.Windows1252, text), want: text, says: "line 2: the text is not UTF-8"},
		"Shift JIS":      {file: encode(japanese.ShiftJIS, "1,駅"), named: "Shift-JIS", want: "1,駅"},
		"declared":       {file: `<?xml encoding="iso-8859-2"?>` + "\xb3", want: `<?xml encoding="iso-8859-2"?>ł`},
		"broken UTF-8":   {file: text + "3,\xff\n", says: "line 4: the text is not valid"},
		"broken late":    {file: long + "\xe9", says: fmt.Sprintf("line %d:", validChunk/2+1)},
		"a stray byte":   {file: "km\n1,A\xff\n2,Café\n", says: "line 2: the text is not valid"},
		"named wrongly":  {file: "\xe9", named: "utf8", says: "line 1: the text is not valid"},
		"binary":         {file: "\x7fELF\x02\x01\x01\x00\x00\x00", says: "not a text file"},
		"a stray zero":   {file: text + "3,\x00\n" + text, says: "line 4 has a NUL"},
		"nothing at all": {},
	} {
		named, _ := LookupEncoding(c.named)
		var got []byte
		s, says, err := Decode(t.Context(), Bytes("s", []byte(c.file)), named)
		if err != nil {
			says = err.Error()
		} else {
			got = testkit.Must(s.Document())
		}
		if string(got) != c.want || !strings.Contains(says, c.says) || c.says == "" && says != "" {
			t.Errorf("%s: got %.40q and %q", name, got, says)
		}
	}
	if _, err := LookupEncoding("klingon"); err == nil {
		t.Error("an unknown encoding was accepted")
	}
}

func TestArchive(t *testing.T) {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, name := range []string{`Data\Stops.txt`, "__MACOSX/._Stops.txt"} {
		testkit.Must(testkit.Must(w.Create(name)).Write([]byte("12345")))
	}
	testkit.Check(w.Close())
	source := Bytes("z", file.Bytes())

	a := testkit.Must(OpenArchive(source, Limits{Unpacked: 10}))
	if !slices.Equal(a.Names(), []string{"Data/Stops.txt"}) {
		t.Errorf("the members are %q", a.Names())
	}
	if got := testkit.Must(testkit.Must(a.Source("data/stops.txt")).Document()); string(got) != "12345" {
		t.Errorf("the member holds %q", got)
	}
	if _, err := a.Open("stops.txt"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing member gives %v", err)
	}
	if _, err := OpenArchive(source, Limits{Unpacked: 9}); !strings.Contains(fmt.Sprint(err), "limit") {
		t.Errorf("an archive past the limit gives %v", err)
	}
}

// A counter is a worker that fails at some lines, and counts the rows that it merges.
type counter struct {
	parseFails, mergeFails int
	rows                   []Record
	merged                 *int
}

func (c *counter) Parse(rows []Record) error {
	c.rows = rows
	for i, r := range rows {
		if r.Line >= c.parseFails {
			c.rows = rows[:i]
			return fmt.Errorf("parse %d", r.Line)
		}
	}
	return nil
}

func (c *counter) Merge() error {
	for _, r := range c.rows {
		if r.Line != *c.merged+1 || r.Line >= c.mergeFails {
			return fmt.Errorf("merge %d", r.Line)
		}
		*c.merged++
	}
	return nil
}

// counting returns a table of so many rows, and then an error.
func counting(rows int, end error) *Table {
	return &Table{Open: Stream(func() func() (Record, error) {
		r := Record{Cells: make([]Cell, 40)}
		return func() (Record, error) {
			r.Line++
			if r.Line > rows {
				return Record{}, end
			}
			return r, nil
		}
	})}
}

func TestScanReturnsTheFirstError(t *testing.T) {
	const rows, never = 3000, 9999
	unreadable := errors.New("read")
	for _, c := range []struct {
		end                    error
		parseFails, mergeFails int
		want                   string
	}{
		{io.EOF, never, never, "3000 <nil>"},
		{unreadable, never, never, "3000 read"},
		{unreadable, 3000, never, "2999 parse 3000"},
		{unreadable, 700, never, "699 parse 700"},
		{io.EOF, 700, 699, "698 merge 699"},
		{io.EOF, 700, 1500, "699 parse 700"},
	} {
		merged := 0
		err := counting(rows, c.end).Scan(t.Context(), nil, func() Worker {
			return &counter{parseFails: c.parseFails, mergeFails: c.mergeFails, merged: &merged}
		})
		if got := fmt.Sprint(merged, err); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestScanReportsProgressAndStops(t *testing.T) {
	records := make([]Record, 3*batchCells)
	for i := range records {
		records[i].Line = i + 1
	}
	ctx, cancel := context.WithCancel(t.Context())
	merged := 0
	progress := func(done, total int64) {
		if done != int64(merged) || total != int64(len(records)) {
			t.Errorf("%d of %d are done after %d rows", done, total, merged)
		}
		cancel()
	}
	err := (&Table{Open: Stored(records)}).Scan(ctx, progress, func() Worker {
		return &counter{parseFails: len(records) + 1, mergeFails: len(records) + 1, merged: &merged}
	})
	if !errors.Is(err, context.Canceled) || merged != batchCells {
		t.Errorf("got %v after %d rows", err, merged)
	}
}

func TestTopKeepsTheRowsBeforeAnError(t *testing.T) {
	unreadable := errors.New("read")
	if top, err := counting(500, unreadable).Top(600); len(top) != 500 || !errors.Is(err, unreadable) {
		t.Errorf("got %d rows and %v", len(top), err)
	}
	if top, err := counting(500, unreadable).Top(500); len(top) != 500 || err != nil {
		t.Errorf("got %d rows and %v", len(top), err)
	}
}
