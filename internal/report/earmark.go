package report

import (
	"io"
	"slices"
	"strings"

	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/display"
	"github.com/truesite/truesite/internal/report/prose"
)

// Earmarks is each facility's list of sites, to be published with the survey.
type Earmarks struct {
	Data *dataset.Dataset // its agents are not used
	general.Earmarks
	Origin Origin // only HTML shows it
}

// EarmarkFormats lists what [Earmarks.Write] takes.
var EarmarkFormats = []Format{Text, JSON, CSV, GeoJSON, HTML, SVG}

// Write writes the lists in a format.
func (e Earmarks) Write(w io.Writer, format Format) error {
	switch format {
	case JSON:
		return WriteJSON(w, e.json())
	case CSV:
		return e.writeCSV(w)
	case GeoJSON:
		return e.writeGeoJSON(w)
	case HTML:
		return e.writeHTML(w)
	case SVG:
		return e.writeSVG(w)
	}
	t := prose.NewTerminal(w)
	for f, sites := range e.Sites {
		list := strings.Join(labels(e.Data, sites), ", ")
		if isBuilt(e.Data, f, sites[0]) {
			list += ", built already"
		}
		t.Sections(prose.Section{Title: e.Data.Facilities[f], Text: list + "."})
	}
	t.Line("")
	sections := e.Sections()
	sections[0].Text += " Publish them with the survey."
	t.Sections(sections...)
	t.Sections(e.conditions()...)
	t.Sections(Sources(e.Data.Provenance)...)
	return t.Flush()
}

// Sections tells those who answer the survey how the lists were made, and how
// their answers will count.
func (e Earmarks) Sections() []prose.Section {
	lists := "Each facility may go to any site that suits it and has room, so no site had to be dealt out."
	if e.Dealt {
		lists = "Some sites have no room for all the facilities that they suit. They were dealt out, " +
			"so that each facility has sites all over the map and any choice from the lists fits."
	}
	return []prose.Section{
		{Title: "Lists", Text: lists + " The lists depend on no one's answers."},
		{Title: "Rule", Text: "majority: for each facility, the sites on its list are compared in pairs. " +
			"Everyone who needs it counts as voting for the nearer site of each pair. " +
			"The site that beats all the others wins, or else the one whose worst defeat is the mildest. " +
			"A tie goes to the site that is earlier in the list."},
	}
}

// conditions tells the planner what must stay the same for the lists to hold.
func (e Earmarks) conditions() []prose.Section {
	if !e.Dealt {
		return nil
	}
	flag := prose.CommandLine("--facilities", strings.Join(e.Data.Facilities, ","))
	text := "Dealt lists also depend on the order of the facilities and on the map. Give decide " +
		"the same sites, the same map and " + strings.TrimPrefix(flag, "truesite ")
	return []prose.Section{{Title: "Later", Text: text}}
}

type earmarksJSON struct {
	Name     string   `json:"name"`
	Earmarks []string `json:"earmarks"`
	Built    bool     `json:"built,omitempty"`
}

func (e Earmarks) json() any {
	out := struct {
		Facilities []earmarksJSON `json:"facilities"`
		Dealt      bool           `json:"dealt"`
		axisJSON
		provenanceJSON
		Warnings []string `json:"warnings"`
	}{
		Dealt:          e.Dealt,
		axisJSON:       newAxisJSON(e.Data.Space, e.Data.Axis),
		provenanceJSON: newProvenanceJSON(e.Data.Provenance),
		Warnings:       e.Data.Warnings,
	}
	for f, sites := range e.Sites {
		out.Facilities = append(out.Facilities, earmarksJSON{
			Name:     e.Data.Facilities[f],
			Earmarks: labels(e.Data, sites),
			Built:    isBuilt(e.Data, f, sites[0]),
		})
	}
	return out
}

func (e Earmarks) writeCSV(w io.Writer) error {
	d := e.Data
	headers := placeHeaders(PlaceOf(d.Space, d.Sites[0].Location))
	rows := [][]string{append([]string{"facility", "site"}, headers...)}
	for f, sites := range e.Sites {
		for _, site := range sites {
			place := PlaceOf(d.Space, d.Sites[site].Location).cells(headers, d.Axis.Exact)
			rows = append(rows, append([]string{display.Inert(d.Facilities[f]), display.Inert(d.Label(site))}, place...))
		}
	}
	return writeTable(w, credited(rows, d.Credits))
}

func (e Earmarks) writeGeoJSON(w io.Writer) error {
	c := newFeatures(e.Data.Space, e.Data.Credits)
	for i, s := range e.Data.Sites {
		var facilities []string
		for f, sites := range e.Sites {
			if slices.Contains(sites, i) {
				facilities = append(facilities, e.Data.Facilities[f])
			}
		}
		props := properties{
			"kind":     "site",
			"name":     e.Data.Label(i),
			"capacity": s.Capacity,
			"for":      strings.Join(facilities, "; "),
		}
		if !c.point(s.Location, props) {
			return errNoCoordinates
		}
	}
	return c.write(w)
}
