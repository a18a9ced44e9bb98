package geopackage

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format/crs"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/geo"
)

// undefinedPlane is the id that the standard keeps for x and y of no known system.
const undefinedPlane = "-1"

// readSystem finds the layer's coordinate system. Its id is the file's own affair,
// so only the definition counts, or else the code of an authority.
func (t *features) readSystem(d *layer.Description) error {
	systems, err := readAll(t.db, "gpkg_spatial_ref_sys")
	if err != nil {
		return fmt.Errorf("%w; %s", err, cure)
	}
	row := rowWith(systems, "srs_id", t.system)
	for _, column := range []string{"definition_12_063", "definition"} {
		text := row[column]
		if strings.Contains(text, "[") && !strings.Contains(text, `["Undefined`) {
			d.Reference, err = crs.FromWKT(text)
			return err
		}
	}
	if code, err := strconv.Atoi(row["organization_coordsys_id"]); err == nil &&
		strings.EqualFold(row["organization"], "EPSG") {
		d.Reference, err = crs.FromCode(code)
		return err
	}
	if t.system == undefinedPlane {
		d.Reference = crs.Plane()
		d.Warnf("its coordinates are x and y in no stated system or unit")
		return nil
	}

	// Programs also mark a layer as "undefined geographic" when they know nothing of it.
	contents, err := readAll(t.db, "gpkg_contents")
	if err != nil {
		return fmt.Errorf("%w; %s", err, cure)
	}
	extent := rowWith(contents, "table_name", t.name)
	corner := func(x, y string) (p geo.Point) { // one that is not stated passes for degrees
		p.X, _ = strconv.ParseFloat(extent[x], 64)
		p.Y, _ = strconv.ParseFloat(extent[y], 64)
		return p
	}
	least, greatest := corner("min_x", "min_y"), corner("max_x", "max_y")
	d.GuessSystem("its coordinate system is undefined", least, greatest)
	return nil
}

// rowWith returns the first row with a value in a column, or nil.
func rowWith(rows []map[string]string, column, value string) map[string]string {
	i := slices.IndexFunc(rows, func(row map[string]string) bool { return row[column] == value })
	if i < 0 {
		return nil
	}
	return rows[i]
}
