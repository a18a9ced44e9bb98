// Package xlsx reads the stored values of an Office Open XML workbook (ECMA-376).
//
// It uses encoding/xml and no spreadsheet library, because a date can be told
// from a number only by the style of its cell, and the limits must hold before
// a sheet is laid out in memory.
package xlsx

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"path"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/truesite/truesite/internal/format"
)

// A Workbook is an XLSX file whose list of sheets has been read.
type Workbook struct {
	archive *format.Archive
	limits  format.Limits
	sheets  []sheet

	from1904     bool // whether days count from 1904 and not from 1900
	recalculates bool // whether its writer left the formulas to whoever opens it

	stringsPart, stylesPart string
	strings                 []string // shared by all sheets
	styles                  []style  // by the index that a cell gives
}

type sheet struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`
	part  string
}

// Recognise reports whether an archive is a workbook.
func Recognise(a *format.Archive) bool {
	b := &Workbook{archive: a}
	return b.mainPart() != ""
}

// mainPart returns the name of the part that lists the sheets, or "".
func (b *Workbook) mainPart() string {
	const usual = "xl/workbook.xml"
	links, _ := b.links("") // a damaged list is as good as none
	for _, link := range links {
		if path.Base(link.Type) == "officeDocument" && b.documentKind(link.Target) == "workbook" {
			return link.Target
		}
	}
	if b.archive.Has(usual) {
		return usual
	}
	return ""
}

// documentKind tells a workbook from the other documents that are packaged alike.
func (b *Workbook) documentKind(part string) string {
	var name string
	_ = b.decode(context.Background(), part, func(d *xml.Decoder) error {
		start, err := rootElement(d)
		name = start.Name.Local
		return err
	})
	return name
}

// Open reads the list of a workbook's sheets.
func Open(a *format.Archive, limits format.Limits) (*Workbook, error) {
	b := &Workbook{archive: a, limits: limits}
	main := b.mainPart()
	if main == "" {
		return nil, fmt.Errorf("%s is an archive, but not an XLSX workbook; "+
			"unpack it, or save the sheet as XLSX or CSV", a.Name)
	}
	if err := b.readIndex(main); err != nil {
		return nil, format.Damaged(a.Name, err)
	}
	return b, nil
}

func (b *Workbook) readIndex(main string) error {
	var index struct {
		Properties struct {
			Date1904 flag `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad flag `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []sheet `xml:"sheets>sheet"`
	}
	if err := b.decode(context.Background(), main, into(&index)); err != nil {
		return err
	}
	links, err := b.links(main)
	if err != nil {
		return err
	}
	b.from1904 = index.Properties.Date1904.isSet()
	b.recalculates = index.Calculation.OnLoad.isSet()
	b.stringsPart, b.stylesPart = "xl/sharedStrings.xml", "xl/styles.xml"
	parts := map[string]string{}
	for _, link := range links {
		parts[link.ID] = link.Target
		switch path.Base(link.Type) {
		case "sharedStrings":
			b.stringsPart = link.Target
		case "styles":
			b.stylesPart = link.Target
		}
	}
	for _, s := range index.Sheets {
		s.part = parts[s.ID]
		b.sheets = append(b.sheets, s)
	}
	return nil
}

// A flag is a boolean attribute.
type flag string

func (f flag) isSet() bool { return f == "1" || f == "on" || strings.EqualFold(string(f), "true") }

// A link is a relationship, by which one part of the archive names another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// links returns those of a part, or for "" of the archive, with targets from its root.
func (b *Workbook) links(part string) ([]link, error) {
	var list struct {
		Links []link `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := b.decode(context.Background(), folder+"_rels/"+name+".rels", into(&list))
	for i, link := range list.Links {
		target := strings.ReplaceAll(link.Target, `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join(folder, target)
		}
		if unescaped, err := url.PathUnescape(target); err == nil && !b.archive.Has(target) {
			target = unescaped
		}
		list.Links[i].Target = strings.TrimPrefix(target, "/")
	}
	return list.Links, err
}

// readShared reads the strings and styles that all sheets refer to.
func (b *Workbook) readShared(ctx context.Context) error {
	b.strings = nil
	err := b.decode(ctx, b.stringsPart, func(d *xml.Decoder) error {
		if _, err := rootElement(d); err != nil {
			return err
		}
		return eachElement(d, func(e xml.StartElement) (bool, error) {
			if e.Name.Local != "si" {
				return false, nil
			}
			text, err := readString(d)
			b.strings = append(b.strings, cellText(text))
			return true, err
		})
	})
	if err != nil {
		return err
	}
	var styles styleSheet
	err = b.decode(ctx, b.stylesPart, into(&styles))
	b.styles = styles.cellStyles()
	return err
}

// decode reads one part of the archive, if it is there.
func (b *Workbook) decode(ctx context.Context, part string, read func(*xml.Decoder) error) error {
	r, err := b.archive.Open(part)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	defer r.Close()
	// A part is in UTF-8, or in UTF-16 with a byte-order mark, whatever it declares.
	utf8 := unicode.BOMOverride(transform.Nop)
	d := xml.NewDecoder(transform.NewReader(format.Interruptible(ctx, r), utf8))
	d.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	return read(d)
}

func into(v any) func(*xml.Decoder) error {
	return func(d *xml.Decoder) error { return d.Decode(v) }
}
