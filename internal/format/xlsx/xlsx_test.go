package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"html"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/testkit"
)

// parts are the members of a workbook, by name.
type parts map[string]string

func links(pairs ...string) string {
	xml := "<Relationships>"
	for i := 0; i < len(pairs); i += 2 {
		xml += fmt.Sprintf(`<Relationship Id="r%d" Type="http://example.org/%s" Target="%s"/>`,
			i/2, pairs[i], pairs[i+1])
	}
	return xml + "</Relationships>"
}

// book returns a workbook with one sheet. Its only style has the given number
// format, by its code or its number. The settings go into its index.
func book(rows string, numberFormat any, settings string) parts {
	styles := fmt.Sprintf(`<cellXfs><xf numFmtId="%v"/></cellXfs>`, numberFormat)
	if code, ok := numberFormat.(string); ok {
		styles = `<numFmts><numFmt numFmtId="164" formatCode="` + html.EscapeString(code) + `"/></numFmts>` +
			`<cellXfs><xf numFmtId="164"/></cellXfs>`
	}
	return parts{
		"_rels/.rels": links("officeDocument", "xl/workbook.xml"),
		"xl/workbook.xml": "<workbook>" + settings +
			`<sheets><sheet name="S" xmlns:r="r" r:id="r0"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": links("worksheet", "sheet.xml"),
		"xl/sheet.xml":               "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
		"xl/styles.xml":              "<styleSheet>" + styles + "</styleSheet>",
		"xl/sharedStrings.xml": `<sst><si/><si><t>Mill</t></si>` +
			`<si><r><t>Old </t></r><r><t>Town</t></r><rPh><t>oh</t></rPh></si>` +
			`<si><t>A_x000D__x000a_B_x000D_</t></si></sst>`,
	}
}

func (p parts) zip() []byte {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(p)) {
		member := testkit.Must(w.CreateHeader(&zip.FileHeader{Name: name}))
		testkit.Must(member.Write([]byte(p[name])))
	}
	testkit.Check(w.Close())
	return file.Bytes()
}

func open(ctx context.Context, file []byte, sheet string, limits format.Limits) (*format.Table, error) {
	archive, err := format.OpenArchive(format.Bytes("b", file), limits)
	if err != nil {
		return nil, err
	}
	b, err := Open(archive, limits)
	if err != nil {
		return nil, err
	}
	return b.Choose(ctx, Choice{
		Sheet:  sheet,
		Flag:   "--sheet",
		Noun:   "agent",
		Known:  func(row []string) int { return strings.Count(strings.Join(row, " "), "km") },
		IsUnit: func(word string) bool { return word == "m" || word == "km" },
	})
}

// show writes the rows as "1: a|b; 2: c", with = before a number and ! before a
// fault, and then the warnings. For an error it writes that.
func show(t *format.Table, err error) string {
	if err != nil {
		return err.Error()
	}
	var rows []string
	for _, r := range testkit.Must(t.Top(1000)) {
		texts := r.Texts()
		for i, c := range r.Cells {
			if c.Typed {
				texts[i] = "=" + c.Text
			} else if c.Faulty {
				texts[i] = "!" + c.Text
			}
		}
		rows = append(rows, fmt.Sprint(r.Line, ": ", strings.Join(texts, "|")))
	}
	return strings.Join(append(rows, t.Warnings...), "; ")
}

func (p parts) String() string {
	return show(open(context.Background(), p.zip(), "", format.Limits{}))
}

// The day numbers were worked out with Python's datetime, from 30 December 1899.
func TestNumberFormats(t *testing.T) {
	for _, c := range []struct {
		format       any
		stored, want string
	}{
		{0, "0.30000000000000004", "=0.3"},
		{0, "1.5E-3", "=0.0015"},
		{"0.00E+00", "1200", "=1200"},
		{"[Magenta]#,##0.00;[Red]-#,##0.00", "1200.5", "=1200.5"},
		{`0.00 "days"`, "12.3456", "=12.3456"},
		{`#,##0\ [$€-407]`, "7", "=7"},
		{`_("$"* #,##0_)`, "7", "=7"},

		{`0 "m"`, "800", "=800 m"},
		{`0.0\ \k\m`, "6.5", "=6.5 km"},
		{`General" km"`, "6.5", "=6.5 km"},
		{`"km "0.0;"km -"0.0`, "6.5", "=6.5 km"},
		{`#,##0" m"`, "6500", "=6500 m"},
		{`0.0," km"`, "6540", "=6.54 km"},
		{`0" km "000" m"`, "6540", "=6540"},

		{"000", "7", "=007"},
		{"000", "1234.5", "=1234.5"},
		{`"K"0"+"000`, "12345", "12+345"},
		{`0\+000.0`, "50.25", "0+050.25"},
		{"#0+00", "1234", "12+34"},

		{20, "0.385416666666667", "09:15:00"},
		{"h:mm AM/PM", "0.75", "18:00:00"},
		{"mm:ss.0", "0.001047453703703704", "00:01:30.5"},
		{"[h]:mm", "1.0625", "25:30:00"},
		{"[hh]:mm:ss", "10.5", "252:00:00"},
		{"[mm]:ss", "5", "120:00:00"},
		{46, "4.03125", "96:45:00"},
		{"[h]:mm", "-0.0625", "-01:30:00"},
		{`[$-F400]h:mm:ss\ AM/PM`, "0.5", "12:00:00"},
		{"ชช:นน", "0.5", "12:00:00"},
		{76, "0.5", "12:00:00"},

		{14, "46085", "2026-03-04"},
		{22, "46085.385416666664", "2026-03-04 09:15:00"},
		{14, "46085.5", "2026-03-04 12:00:00"},
		{31, "46085", "2026-03-04"},
		{71, "46085", "2026-03-04"},
		{81, "46085", "2026-03-04"},
		{"mmmm", "46085", "2026-03-04"},
		{`[$-411]ggge"年"m"月"d"日"`, "46085", "2026-03-04"},
		{`[$-107041E]d\ mmm\ bbbb;@`, "46085", "2026-03-04"},
		{"ว/ด/ปปปป", "46085", "2026-03-04"},
		{"[$-x-sysdate]dddd", "46085", "2026-03-04"},
		{14, "-3", "=-3"},
		{14, "1e300", "=1e+300"},
	} {
		got := book("<row><c><v>"+c.stored+"</v></c></row>", c.format, "").String()
		if got != "1: "+c.want {
			t.Errorf("%s shown as %v: got %s, want %s", c.stored, c.format, got, c.want)
		}
	}
}

func TestCells(t *testing.T) {
	const never, recalculates = " (never calculated: open the workbook and save it)", `<calcPr fullCalcOnLoad="1"/>`
	for _, c := range []struct{ cell, settings, want string }{
		{cell: `<c t="s"><v>2</v></c>`, want: "Old Town"},
		{cell: `<c t="s"/>`},
		{cell: `<c t="s"><v></v></c>`},
		{cell: `<c t="s"><v>0</v></c>`},
		{cell: `<c t="s"><v>3</v></c>`, want: "A\r\nB"},
		{cell: `<c t="inlineStr"><is><t>a_x0020_b_x0001_c</t></is></c>`, want: "a b c"},
		{cell: `<c t="inlineStr"><is><t>_x005F_x000D_</t></is></c>`, want: "_x000D_"},
		{cell: `<c t="str"><v>_xD83C__xDFE5_ _x12_</v></c>`, want: "🏥 _x12_"},
		{cell: `<c t="b"><v>1</v></c>`, want: "TRUE"},
		{cell: `<c t="b"><v>false</v></c>`, want: "FALSE"},

		{cell: `<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`, want: "!#DIV/0!"},
		{cell: `<c t="e"><v>#REF!</v></c>`, want: "!#REF!"},
		{cell: `<c t="str"><f>TRIM(B1)</f><v></v></c>`},
		{cell: `<c t="str"><f t="shared" si="0"/><v/></c>`},
		{cell: `<c t="str"><f>IF(B1,"","x")</f></c>`},
		{cell: `<c><f>A2*2</f></c>`, want: "!=A2*2" + never},
		{cell: `<c><f>A2*2</f><v/></c>`, want: "!=A2*2" + never},
		{cell: `<c t="str"><f>A2*2</f></c>`, want: "!=A2*2" + never},
		{cell: `<c><f>A2*2</f><v>0</v></c>`, want: "=0"},
		{cell: `<c><f>A2*2</f><v>0</v></c>`, settings: recalculates, want: "!=A2*2" + never},
		{cell: `<c><f>A2*2</f><v>4</v></c>`, settings: recalculates, want: "=4"},
		{cell: `<c><v>0</v></c>`, settings: recalculates, want: "=0"},

		{cell: `<c t="d"><v>2026-03-04</v></c>`, want: "2026-03-04"},
		{cell: `<c t="d"><v>2026-03-04T00:00:00.000Z</v></c>`, want: "2026-03-04"},
		{cell: `<c t="d"><v>2026-03-04T09:15:30.25</v></c>`, want: "2026-03-04 09:15:30.25"},
		{cell: `<c t="d"><v>1899-12-30T08:15:00</v></c>`, want: "08:15:00"},
		{cell: `<c t="d"><v>1899-12-31T08:15:00Z</v></c>`, want: "08:15:00"},
		{cell: `<c t="d"><v>1904-01-01T08:15</v></c>`, settings: `<workbookPr date1904="true"/>`, want: "08:15:00"},
		{cell: `<c t="d"><v>T08:15:00</v></c>`, want: "08:15:00"},
		{cell: `<c t="d"><v>PT25H30M0S</v></c>`, want: "25:30:00"},
		{cell: `<c t="d"><v>soon</v></c>`, want: "soon"},
	} {
		got := book("<row>"+c.cell+`<c t="s"><v>1</v></c></row>`, 0, c.settings).String()
		if want := "1: " + c.want + "|Mill"; got != want {
			t.Errorf("%s: got %q, want %q", c.cell, got, want)
		}
	}
}

func TestZeroAmongResults(t *testing.T) {
	rows := `<row><c><f>1-1</f><v>0</v></c></row><row><c><f>1+1</f><v>2</v></c></row>`
	if got := book(rows, 0, `<calcPr fullCalcOnLoad="1"/>`).String(); got != "1: =0; 2: =2" {
		t.Error(got)
	}
}

func TestUnknownUnitsThatDiffer(t *testing.T) {
	p := book(`<row><c><v>1</v></c></row><row><c s="1"><v>2</v></c></row>`, 0, "")
	p["xl/styles.xml"] = `<styleSheet><numFmts><numFmt numFmtId="1" formatCode='0 "li"'/>` +
		`<numFmt numFmtId="2" formatCode='0 "bu"'/></numFmts>` +
		`<cellXfs><xf numFmtId="1"/><xf numFmtId="2"/></cellXfs></styleSheet>`
	if got := p.String(); got != "1: =1 li; 2: =2 bu" {
		t.Error(got)
	}
}

func TestPackages(t *testing.T) {
	const mill = "1: Mill"
	move := func(p parts, from, to string) {
		p[to] = p[from]
		delete(p, from)
	}
	for name, c := range map[string]struct {
		change func(p parts)
		want   string
	}{
		"backslashes and capitals": {want: mill, change: func(p parts) {
			for _, name := range slices.Collect(maps.Keys(p)) {
				move(p, name, strings.ToUpper(strings.ReplaceAll(name, "/", `\`)))
			}
		}},
		"other names": {want: mill, change: func(p parts) {
			move(p, "xl/workbook.xml", "book/main.xml")
			move(p, "xl/sheet.xml", "data/first sheet.xml")
			move(p, "xl/sharedStrings.xml", "/book/a/texts.xml")
			p["_rels/.rels"] = links("officeDocument", "/book/main.xml")
			p["book/_rels/main.xml.rels"] = links(
				"worksheet", "../data/first%20sheet.xml", "sharedStrings", `a\texts.xml`)
		}},
		"no list of parts": {want: mill, change: func(p parts) { delete(p, "_rels/.rels") }},
		"UTF-16": {want: mill, change: func(p parts) {
			encoder := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
			p["xl/sheet.xml"] = testkit.Must(encoder.String(
				`<?xml version="1.0" encoding="UTF-16"?>` + p["xl/sheet.xml"]))
		}},
		"a letter": {want: "not an XLSX workbook", change: func(p parts) {
			delete(p, "xl/workbook.xml")
			p["_rels/.rels"], p["text.xml"] = links("officeDocument", "text.xml"), "<document/>"
		}},
		"no strings": {want: "damaged", change: func(p parts) { delete(p, "xl/sharedStrings.xml") }},
		"a sheet cut short": {want: "damaged", change: func(p parts) {
			p["xl/sheet.xml"] = strings.TrimSuffix(p["xl/sheet.xml"], "</sheetData></worksheet>")
		}},
		"a far column": {want: "16384 columns", change: func(p parts) {
			p["xl/sheet.xml"] = strings.Replace(p["xl/sheet.xml"], "<c ", `<c r="XFE1" `, 1)
		}},
	} {
		p := book(`<row><c t="s"><v>1</v></c></row>`, 0, "")
		c.change(p)
		if got := p.String(); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

// written has another library write a workbook, whose first sheet has the rows.
func written(rows [][]any, change func(*excelize.File) error) []byte {
	f := excelize.NewFile()
	for i, row := range rows {
		testkit.Check(f.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	if change != nil {
		testkit.Check(change(f))
	}
	return testkit.Must(f.WriteToBuffer()).Bytes()
}

func TestSheets(t *testing.T) {
	one := [][]any{{"km"}, {12.5}}
	second := func(f *excelize.File) error {
		testkit.Must(f.NewSheet("Later"))
		return f.SetSheetCol("Later", "C3", &[]any{"km", 7})
	}
	merge := func(f *excelize.File) error {
		return errors.Join(f.MergeCell("Sheet1", "B1", "B2"), f.MergeCell("Sheet1", "C1", "C2"))
	}
	from1904 := func(f *excelize.File) error {
		testkit.Check(f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
		return f.SetCellStyle("Sheet1", "A1", "A1", testkit.Must(f.NewStyle(&excelize.Style{NumFmt: 14})))
	}
	hide := func(f *excelize.File) error { return f.SetRowVisible("Sheet1", 2, false) }
	for _, c := range []struct {
		file        []byte
		sheet, want string
		limits      format.Limits
	}{
		{file: written([][]any{{"a"}, {}, {1, nil, " b "}}, nil), want: "1: a; 3: =1||b"},
		{file: written([][]any{{time.Date(2026, 3, 4, 9, 15, 0, 0, time.UTC)}}, nil), want: "2026-03-04 09:15:00"},
		{file: written([][]any{{44623}}, from1904), want: "1: 2026-03-04"},
		{file: written([][]any{{1, "Pool", 40}, {2}, {3}}, merge), want: "1: =1|Pool|=40; 2: =2|Pool; 3: =3"},
		{file: written(one, hide), want: "2: =12.5; b, sheet \"Sheet1\": hidden rows count"},
		{file: written(one, second), want: `"Sheet1", "Later"; pick the one with the agents with --sheet`},
		{file: written(one, second), sheet: "later", want: "3: ||km; 4: ||=7"},
		{file: written(one, nil), sheet: "Gone", want: `no sheet "Gone"; give --sheet one of "Sheet1"`},
		{file: written([][]any{{"Notes"}}, second), want: `4: ||=7; b: read the sheet "Later"`},
		{file: written(one, nil)[:500], want: "damaged"},
		{file: written(one, nil), limits: format.Limits{Unpacked: 2000}, want: "unpacked workbook"},
	} {
		if got := show(open(t.Context(), c.file, c.sheet, c.limits)); !strings.Contains(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := open(ctx, book("", 0, "").zip(), "", format.Limits{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" t="s"><v>3</v></c><c><f>A1</f><v>0</v></c></row>`+
		`<row><c t="d"><v>PT1H</v></c><c><v>1.5</v></c></row><mergeCell ref="B2:B3"/>`, `0.0,"km"`)
	f.Add(`<row><c><v>46085.5</v></c></row>`, `[h]:mm\`)
	f.Fuzz(func(t *testing.T, rows, numberFormat string) {
		file := book(rows, numberFormat, `<calcPr fullCalcOnLoad="1"/>`).zip()
		table, err := open(t.Context(), file, "", format.Limits{Unpacked: 1 << 20})
		if err != nil {
			return
		}
		line := 0
		for cursor := table.Cursor(); cursor.Next(); line = cursor.Record().Line {
			if r := cursor.Record(); r.Line <= line || r.Width() == 0 || r.Width() > format.MaxColumns {
				t.Fatalf("row %d follows row %d, and has %d cells", r.Line, line, r.Width())
			}
		}
	})
}

func BenchmarkSheet(b *testing.B) {
	const row = `<row><c r="A1" t="s"><v>1</v></c><c r="B1" s="0"><v>12.345</v></c><c r="C1"><v>40</v></c></row>`
	file := book(strings.Repeat(row, 100_000), 0, "").zip()
	for b.Loop() {
		testkit.Must(open(b.Context(), file, "", format.Limits{}))
	}
}
