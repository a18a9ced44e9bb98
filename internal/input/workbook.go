package input

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"path"
	"slices"
	"strings"
)

// A workbook is an XLSX file. It is read with archive/zip and encoding/xml,
// because a date can be told from a number only by the style of its cell, and
// the limits must hold before a sheet is laid out in memory.
type workbook struct {
	name     string
	files    map[string]*zip.File
	sheets   []worksheet
	strings  []richText
	styles   []cellStyle
	from1904 bool
}

type worksheet struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`
	path  string
}

// A richText is a string in runs. Its phonetic guides are not part of it.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return t.Plain + strings.Join(t.Runs, "") }

func openWorkbook(s *Source, limit uint64) (*workbook, error) {
	archive, err := zip.NewReader(s.data, s.size())
	if err != nil {
		return nil, damaged(s.Name, err)
	}
	b := &workbook{name: s.Name, files: map[string]*zip.File{}}
	room := limit
	for _, f := range archive.File {
		// The reader refuses a file that turns out longer than it declares.
		if f.UncompressedSize64 > room {
			return nil, fmt.Errorf("%s is past the limit of %d MiB for an unpacked workbook; save the sheet as CSV", s.Name, limit>>20)
		}
		room -= f.UncompressedSize64
		b.files[strings.ToLower(f.Name)] = f
	}
	if b.files["xl/workbook.xml"] == nil {
		return nil, fmt.Errorf("%s is an archive, but not an XLSX workbook; unpack it, or save the sheet as XLSX or CSV", s.Name)
	}
	if err := b.readIndex(); err != nil {
		return nil, damaged(s.Name, err)
	}
	return b, nil
}

func damaged(name string, err error) error {
	return fmt.Errorf("%s is damaged (%w); save it again, or as CSV", name, err)
}

// part decodes one file of the archive, if it is there.
func (b *workbook) part(name string, decode func(*xml.Decoder) error) error {
	f := b.files[strings.ToLower(name)]
	if f == nil {
		return nil
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	return decode(xml.NewDecoder(r))
}

func into(v any) func(*xml.Decoder) error { return func(d *xml.Decoder) error { return d.Decode(v) } }

// readIndex reads all that the sheets share.
func (b *workbook) readIndex() error {
	var book struct {
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []worksheet `xml:"sheets>sheet"`
	}
	var links struct {
		Links []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	var shared struct {
		Strings []richText `xml:"si"`
	}
	var styles styleSheet
	err := b.part("xl/workbook.xml", into(&book))
	if err == nil {
		err = b.part("xl/_rels/workbook.xml.rels", into(&links))
	}
	paths := map[string]string{"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
	for _, link := range links.Links {
		target, absolute := strings.CutPrefix(link.Target, "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		paths["#"+link.ID], paths[path.Base(link.Type)] = target, target
	}
	if err == nil {
		err = b.part(paths["sharedStrings"], into(&shared))
	}
	if err == nil {
		err = b.part(paths["styles"], into(&styles))
	}
	for _, sheet := range book.Sheets {
		sheet.path = paths["#"+sheet.ID]
		b.sheets = append(b.sheets, sheet)
	}
	b.from1904, b.strings, b.styles = book.Properties.Date1904, shared.Strings, styles.cellStyles()
	return err
}

// maxSheets bounds the search for the sheet with the table.
const maxSheets = 50

// workbookTable returns the sheet of the given name or, with no name, the only
// one that holds a table.
func (l *loader) workbookTable(s *Source, want string, n naming) (*table, error) {
	b, err := openWorkbook(s, l.Limits.Unpacked)
	if err != nil {
		return nil, err
	}
	flag := strings.Replace(n.flag, "column", "sheet", 1)
	var names []string
	var chosen []worksheet
	for _, sheet := range b.sheets {
		names = append(names, sheet.Name)
		visible := sheet.State == "" || sheet.State == "visible"
		if want == "" && visible || want != "" && fold(sheet.Name) == fold(want) {
			chosen = append(chosen, sheet)
		}
	}
	if len(chosen) > 1 && len(chosen) <= maxSheets {
		if chosen, err = l.withTables(b, chosen, n); err != nil {
			return nil, err
		}
		if len(chosen) == 1 {
			l.warn("%s: read the sheet %s, the only one with a table; pick another with %s", s.Name, quote(chosen[0].Name), flag)
		}
	}
	switch {
	case len(chosen) == 0 && want != "":
		return nil, fmt.Errorf("%s has no sheet %s; give %s one of %s", s.Name, quote(want), flag, quoteAll(names))
	case len(chosen) != 1:
		return nil, fmt.Errorf("%s has the sheets %s; pick the one with the %ss with %s", s.Name, quoteAll(names), n.noun(), flag)
	}
	return l.readSheet(b, chosen[0], false)
}

// withTables keeps the sheets whose first rows have a header, or if none has
// one, those that are not empty.
func (l *loader) withTables(b *workbook, sheets []worksheet, n naming) ([]worksheet, error) {
	var headed, filled []worksheet
	for _, sheet := range sheets {
		t, err := l.readSheet(b, sheet, true)
		if err != nil {
			return nil, err
		}
		top, _ := t.top()
		if len(top) > 0 {
			filled = append(filled, sheet)
		}
		if slices.ContainsFunc(top, func(r record) bool { return n.known(r.texts()) > 0 }) {
			headed = append(headed, sheet)
		}
	}
	if headed == nil {
		return filled, nil
	}
	return headed, nil
}
