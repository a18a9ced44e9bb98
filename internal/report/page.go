package report

import (
	"bufio"
	"embed"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/display"
	"github.com/truesite/truesite/internal/picture"
)

//go:embed templates
var templateFiles embed.FS

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.ParseFS(templateFiles, "templates/*"))
})

// The widths at which pictures are drawn, in pixels.
const (
	pageWidth    = 800 // suits a printed page and a projector alike
	phoneWidth   = 350
	contestWidth = 400
	listWidth    = 340
)

// manyFacilities is the number beyond which each facility gets less room.
const manyFacilities = 8

// writePage fills a template. Escaping keeps users' text from being markup, and
// [display.Printable] keeps it from reordering the words around it.
func writePage(w io.Writer, name string, page any) error {
	var text strings.Builder
	if err := templates().ExecuteTemplate(&text, name, page); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for line := range strings.Lines(text.String()) {
		line = display.Printable(strings.TrimRight(line, "\r\n"))
		_, _ = out.WriteString(line + "\n") // Flush reports an error
	}
	return out.Flush()
}

// inline returns a picture for a page. Pictures escape every text themselves.
func inline(p picture.Picture) template.HTML { return template.HTML(p.SVG()) }

// A responsive picture is drawn twice, since text that shrank with it to the width
// of a phone could not be read. The style sheet shows one of the two.
type responsive struct{ Wide, Narrow template.HTML }

// newResponsive returns nil for an empty picture.
func newResponsive(draw func(width float64) picture.Picture) *responsive {
	wide := inline(draw(pageWidth))
	if wide == "" {
		return nil
	}
	return &responsive{Wide: wide, Narrow: inline(draw(phoneWidth))}
}

// A facilityEntry is what a page says of one facility.
type facilityEntry struct {
	Number int
	Name   string
	Colour template.CSS
	Site   string
	Built  bool

	OptimumSite string // empty if it is Site
	Text        string
	Earmarks    []string
	Contests    template.HTML
	List        template.HTML // the picture of its earmarks
}

func newFacilityEntry(d *dataset.Dataset, f, site int) facilityEntry {
	return facilityEntry{
		Number: f + 1,
		Name:   d.Facilities[f],
		Colour: template.CSS(picture.Colour(f)),
		Site:   Where(d, site),
		Built:  isBuilt(d, f, site),
	}
}

// facilityEntries is the part of a page that has an entry for each facility.
type facilityEntries struct {
	Facilities []facilityEntry
	BaseMap    template.HTML // what their maps share
	ListsKey   string        // how to read those
}

// Many reports whether the entries should be set closely.
func (e facilityEntries) Many() bool { return len(e.Facilities) > manyFacilities }

// drawLists draws the earmarks of each facility that is not built: on a map, which
// may be nil, or else on a line.
func (e *facilityEntries) drawLists(s picture.Scene, m *picture.Map, earmarks [][]int) {
	var lists []picture.List
	for f, sites := range earmarks {
		if !e.Facilities[f].Built {
			lists = append(lists, picture.List{Facility: f, Sites: sites})
		}
	}
	var pictures []picture.Picture
	switch {
	case lists == nil:
		return
	case m != nil:
		var base picture.Picture
		base, pictures = m.Lists(lists, listWidth)
		e.BaseMap = inline(base)
	case onLine(s.Dataset):
		for _, l := range lists {
			pictures = append(pictures, s.ListOnLine(l, listWidth))
		}
	default:
		return
	}
	for i, l := range lists {
		e.Facilities[l.Facility].List = inline(pictures[i])
	}
	e.ListsKey = "Filled squares are the sites on a facility's list, and hollow ones the other candidates."
}
