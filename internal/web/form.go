package web

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/example"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/web/replay"
)

// An upload is a form whose fields are named like the command's flags.
type upload struct {
	input.Options
	files map[string][]replay.File // by field, each main file before its companions
	bytes int
}

func (u *upload) sources() map[string]**format.Source {
	return map[string]**format.Source{
		"agents": &u.Agents, "sites": &u.Sites,
		"route": &u.Route, "network": &u.Network, "distances": &u.Distances,
	}
}

func (u *upload) lists() map[string]*[]string {
	return map[string]*[]string{
		"facilities": &u.Facilities, "built": &u.Built,
		"column": &u.Columns, "site-column": &u.SiteColumns,
		"network-column": &u.NetworkColumns, "distance-column": &u.DistanceColumns,
	}
}

func (u *upload) texts() map[string]*string {
	return map[string]*string{
		"site-list": &u.SiteList, "cost": &u.Cost, "anchor": &u.Anchor,
		"sheet": &u.Sheet, "site-sheet": &u.SiteSheet, "distance-sheet": &u.DistanceSheet,
		"layer": &u.Layer, "site-layer": &u.SiteLayer,
		"route-layer": &u.RouteLayer, "network-layer": &u.NetworkLayer,
		"encoding": &u.Encoding, "decimal": &u.Decimal, "unit": &u.Unit,
		"date-order": &u.DateOrder, "day-starts": &u.DayStarts,
		"route-name": &u.RouteName, "travel": &u.Travel, "max-offset": &u.MaxOffset, "max-gap": &u.MaxGap,
	}
}

func readUpload(r *http.Request) (*upload, error) {
	form, err := r.MultipartReader()
	if err != nil {
		return nil, fmt.Errorf("%w; send the files as a form", err)
	}
	u := &upload{files: map[string][]replay.File{}}
	for {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) {
			return u, u.settleFiles()
		}
		if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(part)
		if err != nil {
			return nil, err
		}
		if err := u.take(part.FormName(), part.FileName(), data); err != nil {
			return nil, err
		}
	}
}

// take notes one part of the form.
func (u *upload) take(field, fileName string, data []byte) (err error) {
	u.bytes += len(data)
	list, text := u.lists()[field], u.texts()[field]
	switch {
	case len(data) == 0 && fileName == "": // a field that was left blank
	case u.sources()[field] != nil:
		u.files[field] = append(u.files[field], replay.File{Name: cmp.Or(fileName, field), Data: data})
	case list != nil:
		*list = append(*list, string(data))
	case text != nil:
		*text = string(data)
	case field == "along-route":
		u.AlongRoute = true
	case field == "example":
		data, err = example.Open(string(data))
		u.files["agents"] = append(u.files["agents"], replay.File{Name: "example", Data: data})
	default:
		return fmt.Errorf("the field %q is unknown; name it like a flag of decide", field)
	}
	return err
}

// companionTypes are the extensions of the files that come with a .shp.
var companionTypes = []string{".dbf", ".shx", ".prj", ".cpg", ".qpj", ".qix", ".qmd", ".sbn", ".sbx"}

func isCompanion(f replay.File) bool {
	name := strings.ToLower(f.Name)
	return slices.Contains(companionTypes, path.Ext(name)) || strings.HasSuffix(name, ".shp.xml")
}

// settleFiles tells each field's main file from the other parts of a Shapefile.
func (u *upload) settleFiles() error {
	for field, files := range u.files {
		first := max(slices.IndexFunc(files, func(f replay.File) bool { return !isCompanion(f) }), 0)
		files[0], files[first] = files[first], files[0]
		*u.sources()[field] = format.Bytes(files[0].Name, files[0].Data)
		for _, f := range files[1:] {
			if !isCompanion(f) {
				return fmt.Errorf("both %s and %s were given as the %s; keep one, "+
					"as only the parts of a Shapefile go together", files[0].Name, f.Name, field)
			}
			u.Companions = append(u.Companions, format.Bytes(f.Name, f.Data))
		}
	}
	if u.Agents == nil {
		return errors.New("no agents were given; choose a file of people")
	}
	return nil
}

// close releases what the readers made from the files.
func (u *upload) close() {
	for _, source := range u.sources() {
		(*source).Close()
	}
}

// network returns what the command needs to read the network again.
func (u *upload) network() replay.Map {
	m := replay.Map{Files: u.files["network"]}
	for _, flag := range []string{"network-layer", "travel", "max-gap", "max-offset", "unit", "encoding"} {
		if text := *u.texts()[flag]; text != "" {
			m.Flags = append(m.Flags, "--"+flag, text)
		}
	}
	return m
}
