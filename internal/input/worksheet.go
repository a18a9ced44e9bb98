package input

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

type sheetRow struct {
	Number int         `xml:"r,attr"`
	Hidden bool        `xml:"hidden,attr"`
	Cells  []sheetCell `xml:"c"`
}

type sheetCell struct {
	Reference string   `xml:"r,attr"`
	Type      string   `xml:"t,attr"`
	Style     uint     `xml:"s,attr"`
	Value     string   `xml:"v"`
	Formula   *string  `xml:"f"`
	Inline    richText `xml:"is"`
}

// A sheetReader gathers the rows of one worksheet.
type sheetReader struct {
	*workbook
	table   *table
	limits  Limits
	records []record
	row     int
	cells   int
	hidden  int
}

// readSheet reads the stored values of a sheet, or only of its first rows.
func (l *loader) readSheet(b *workbook, sheet worksheet, onlyTop bool) (*table, error) {
	t := &table{name: fmt.Sprintf("%s, sheet %s", b.name, quote(sheet.Name)), rowWord: "row", workbook: true}
	r := &sheetReader{workbook: b, table: t, limits: l.Limits}
	var refusal error
	err := b.part(sheet.path, func(d *xml.Decoder) error {
		for refusal == nil && (!onlyTop || len(r.records) < headerRows) {
			token, err := d.Token()
			if err != nil {
				return err
			}
			start, _ := token.(xml.StartElement)
			switch {
			case start.Name.Local == "row":
				var row sheetRow
				if err := d.DecodeElement(&row, &start); err != nil {
					return err
				}
				refusal = r.add(row)
			case start.Name.Local == "mergeCell" && len(start.Attr) > 0:
				refusal = r.merge(start.Attr[0].Value)
			}
		}
		return nil
	})
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, damaged(t.name, err)
	}
	if r.hidden > 0 && !onlyTop {
		l.warn("%s: hidden rows count like the others, and it has %d; delete them to leave them out", t.name, r.hidden)
	}
	t.rows = stored(r.records)
	return t, refusal
}

func (r *sheetReader) add(row sheetRow) error {
	r.row = max(row.Number, r.row+1)
	var cells []cell
	column := -1
	for _, c := range row.Cells {
		named, _ := cellReference(c.Reference)
		column = max(named, column+1)
		value, err := r.value(c)
		if err != nil {
			return r.table.errorf(r.row, "%w", err)
		}
		if value.text == "" {
			continue
		}
		if r.cells += column + 1 - len(cells); column >= maxColumns || r.cells > r.limits.cells() {
			return r.table.errorf(r.row, "%w", r.limits.errCells())
		}
		cells = append(append(cells, make([]cell, column-len(cells))...), value)
	}
	if cells != nil {
		r.records = append(r.records, record{r.row, cells})
		if row.Hidden {
			r.hidden++
		}
	}
	return nil
}

// cellReference reads one such as "B7" as column 1 and row 7.
func cellReference(ref string) (column, row int) {
	for ref != "" && 'A' <= ref[0] && ref[0] <= 'Z' && column <= maxColumns {
		column, ref = column*26+int(ref[0]-'A')+1, ref[1:]
	}
	return column - 1, atoi(ref)
}

// merge repeats a text down the rows that it is merged over. A number is not
// repeated, as it may be meant for all of them together.
func (r *sheetReader) merge(area string) error {
	from, to, _ := strings.Cut(area, ":")
	column, first := cellReference(from)
	_, last := cellReference(to)
	i, found := slices.BinarySearchFunc(r.records, first, func(r record, line int) int { return r.line - line })
	if !found {
		return nil
	}
	value := r.records[i].cell(column)
	for i++; value.text != "" && !value.typed && i < len(r.records) && r.records[i].line <= last; i++ {
		cells := &r.records[i].cells
		missing := max(column+1-len(*cells), 0)
		if r.cells += missing + 1; r.cells > r.limits.cells() {
			return r.table.errorf(r.records[i].line, "%w", r.limits.errCells())
		}
		*cells = append(*cells, make([]cell, missing)...)
		(*cells)[column] = value
	}
	return nil
}

var escapedControl = regexp.MustCompile(`_x00[01][0-9A-Fa-f]_`)

func (r *sheetReader) value(c sheetCell) (cell, error) {
	text := c.Value
	switch c.Type {
	case "s":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(r.strings) {
			return cell{}, damaged("cell "+c.Reference, errors.New("its text is missing"))
		}
		text = r.strings[i].String()
	case "inlineStr":
		text = c.Inline.String()
	case "b":
		text = strings.ToUpper(strconv.FormatBool(text == "1"))
	case "", "n":
		if n, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(n) && !math.IsInf(n, 0) {
			return r.number(n, c.Style), nil
		}
	}
	switch {
	case text == "" && c.Formula != nil && (c.Type != "str" || c.Value == "" && *c.Formula != "" && !strings.Contains(*c.Formula, `""`)):
		text = "=" + *c.Formula + " (never calculated: open the workbook and save it)"
	case len(text) > maxCell:
		return cell{}, errLongCell
	case strings.Contains(text, "_x00"):
		text = escapedControl.ReplaceAllString(text, " ")
	}
	return cell{text: trim(text)}, nil
}

// number returns a stored number, as a time if that is how it is shown.
func (r *sheetReader) number(n float64, index uint) cell {
	var style cellStyle
	if index < uint(len(r.styles)) {
		style = r.styles[index]
	}
	if !style.date && !style.clock || n < 0 || n > 3e6 {
		// A spreadsheet keeps 15 digits. The rest is noise from binary fractions.
		return cell{strconv.FormatFloat(n, 'g', 15, 64), true}
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if r.from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	ms := int64(math.Round(n * 86_400_000))
	t := time.UnixMilli(epoch.UnixMilli() + ms).UTC()
	switch {
	case n < 4: // a time of day, perhaps past 24:00
		return cell{text: fmt.Sprint(ms/3_600_000, t.Format(":04:05.999"))}
	case !style.clock && ms%86_400_000 == 0:
		return cell{text: t.Format(time.DateOnly)}
	}
	return cell{text: t.Format("2006-01-02 15:04:05.999")}
}

// A cellStyle says which parts of a time a number format shows.
type cellStyle struct{ date, clock bool }

type styleSheet struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Cells []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

// literals matches what a number format prints as it stands, and its colours and locales.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^hms\]][^\]]*\]|\[magenta\]|general|am/pm`)

func (s styleSheet) cellStyles() []cellStyle {
	custom := map[int]cellStyle{}
	for _, f := range s.Formats {
		code := literals.ReplaceAllString(strings.ToLower(f.Code), "")
		clock := strings.ContainsAny(code, "hs")
		custom[f.ID] = cellStyle{strings.ContainsAny(code, "dy") || !clock && strings.Contains(code, "m"), clock}
	}
	styles := make([]cellStyle, len(s.Cells))
	for i, c := range s.Cells {
		style, ok := custom[c.Format]
		if id := c.Format; !ok { // the built-in formats of ECMA-376, those of East Asia included
			style.clock = 18 <= id && id <= 22 || 32 <= id && id <= 35 || 45 <= id && id <= 47
			style.date = 14 <= id && id <= 17 || id == 22 || 27 <= id && id <= 31 || id == 36 || 50 <= id && id <= 58
		}
		styles[i] = style
	}
	return styles
}
