package web

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/example"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/report"
)

func getCatalog(*http.Request) (any, error) {
	type item struct {
		Name    string `json:"name"`
		Summary string `json:"summary"`
	}
	var examples, mechanisms []item
	for _, name := range example.Names {
		examples = append(examples, item{name, example.Description(name)})
	}
	for _, e := range catalog.Entries {
		if e.Base == "" {
			mechanisms = append(mechanisms, item{e.Name, e.Summary})
		}
	}
	defaults := map[string]string{"sum": catalog.Default(truesite.Sum), "max": catalog.Default(truesite.Max)}
	return map[string]any{"examples": examples, "mechanisms": mechanisms, "defaults": defaults}, nil
}

func getExample(r *http.Request) (any, error) {
	data, err := example.Open(r.PathValue("name"))
	if err != nil {
		return nil, err
	}
	return read(input.Options{Agents: input.Bytes("example", data)})
}

// postRead takes a form whose fields are named like the command's flags.
func postRead(r *http.Request) (any, error) {
	var o input.Options
	files := map[string]**input.Source{"agents": &o.Agents, "sites": &o.Sites, "route": &o.Route}
	lists := map[string]*[]string{"facilities": &o.Facilities, "column": &o.Columns, "site-column": &o.SiteColumns}
	var along string
	texts := map[string]*string{
		"site-list": &o.SiteList, "sheet": &o.Sheet, "site-sheet": &o.SiteSheet, "encoding": &o.Encoding, "decimal": &o.Decimal,
		"unit": &o.Unit, "date-order": &o.DateOrder, "day-starts": &o.DayStarts, "route-name": &o.RouteName,
		"max-offset": &o.MaxOffset, "max-gap": &o.MaxGap, "along-route": &along,
	}
	form, err := r.MultipartReader()
	if err != nil {
		return nil, fmt.Errorf("%w; send the files as a form", err)
	}
	for {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(part)
		switch name := part.FormName(); {
		case err != nil:
			return nil, err
		case len(data) == 0 && part.FileName() == "": // a field that was left blank
		case files[name] != nil:
			*files[name] = input.Bytes(cmp.Or(part.FileName(), name), data)
		case lists[name] != nil:
			*lists[name] = append(*lists[name], string(data))
		case texts[name] != nil:
			*texts[name] = string(data)
		default:
			return nil, fmt.Errorf("the field %q is unknown; name it like a flag of decide", name)
		}
	}
	if o.AlongRoute = along != ""; o.Agents == nil {
		return nil, errors.New("no agents were given; choose a file of people")
	}
	return read(o)
}

func load(o input.Options) (*input.Dataset, error) {
	o.KeepRows, o.Limits = true, limits
	d, err := input.Load(o)
	if err == nil && len(d.Facilities) > maxFacilities {
		return nil, fmt.Errorf("%d facilities are past the page's limit of %d; use the command", len(d.Facilities), maxFacilities)
	}
	return d, err
}

// A sheet is a dataset for the page to edit. Its numbers are strings, since a
// script would round them.
type sheet struct {
	Description string       `json:"description"`
	Facilities  []string     `json:"facilities"`
	Axis        axis.Kind    `json:"axis"`
	Unit        string       `json:"unit"`
	Anchor      *row         `json:"anchor"`
	Sites       []row        `json:"sites"`
	Agents      []row        `json:"agents"`
	Route       [][2]float64 `json:"route"`
	Warnings    []string     `json:"warnings"`

	Headers map[string][]string `json:"headers"` // by table, for picking columns
}

type row struct {
	Name     string        `json:"name"`
	Position string        `json:"position"`
	Label    string        `json:"label"`  // the position as people write it
	Amount   string        `json:"amount"` // the weight, or the capacity
	Need     truesite.Need `json:"need"`
}

func read(o input.Options) (any, error) {
	d, err := load(o)
	if err != nil {
		return nil, err
	}
	s := sheet{Description: d.Description, Facilities: d.Facilities, Axis: d.Axis.Kind,
		Unit: d.Axis.Unit, Route: report.Coordinates(d.Space), Warnings: d.Warnings}
	s.Headers = map[string][]string{"agents": d.Headers, "sites": d.SiteHeaders}
	at := func(name string, x truesite.Position, amount any, need truesite.Need) row {
		return row{name, x.String(), d.Axis.Exact(x), fmt.Sprint(amount), need}
	}
	if d.Anchor != nil {
		s.Anchor = new(at("", *d.Anchor, 0, 0))
	}
	for _, site := range d.Instance.Sites() {
		s.Sites = append(s.Sites, at(site.Name, site.Position, site.Capacity, 0))
	}
	for i, a := range d.Instance.Agents() {
		s.Agents = append(s.Agents, at(d.Row(i).Name, a.Position, a.Weight, a.Need))
	}
	return s, nil
}
