package registry

import (
	"bytes"
	"fmt"
)

const (
	mapFormats = "GeoJSON, GPX, KML, a Shapefile, a GeoPackage, OpenStreetMap data"
	asTable    = "save the table as CSV or XLSX"
	asMap      = "export the layer as a GeoPackage or GeoJSON"
)

// unreadable lists files that people try, by their first bytes.
var unreadable = []struct{ magic, what, cure string }{
	{
		"\xd0\xcf\x11\xe0", "an old or password-protected workbook",
		"save it as XLSX without a password, or as CSV",
	},
	{"\x1f\x8b", "compressed with gzip", "unpack it first"},
	{"BZh", "compressed with bzip2", "unpack it first"},
	{"\xfd7zXZ\x00", "compressed with xz", "unpack it first"},
	{"\x28\xb5\x2f\xfd", "compressed with Zstandard", "unpack it first"},
	{"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", "unpack it first"},
	{"Rar!\x1a\x07", "a RAR archive", "unpack it first"},
	{"%PDF-", "a PDF document, not a text file", asTable},
	{"PAR1\x15", "a Parquet file, not a text file", asTable},
	{"fgb\x03", "a FlatGeobuf file", asMap},
	{"\xff\xe0\x04o5", "in the o5m format", "convert it to .osm.pbf"},
	{"\x89PNG", "a picture, not a text file", asTable},
	{"\xff\xd8\xff", "a picture, not a text file", asTable},
}

// refuseUnreadable names a binary file that is in none of the formats.
func (c *candidate) refuseUnreadable() error {
	for _, u := range unreadable {
		if bytes.HasPrefix(c.head, []byte(u.magic)) {
			return fmt.Errorf("%s is %s; %s", c.Name, u.what, u.cure)
		}
	}
	if !isBinary(c.head) {
		return nil
	}
	if c.extension() == ".dbf" {
		return fmt.Errorf("%s is not a text file; name the .shp of the Shapefile instead, or %s",
			c.Name, asTable)
	}
	return fmt.Errorf("%s is not a text file, and not in a known format; "+
		"save it as CSV or XLSX, or give %s or a GTFS feed", c.Name, mapFormats)
}

// isBinary reports whether there are zeros that UTF-16 or UTF-32 does not explain.
func isBinary(head []byte) bool {
	for _, mark := range []string{"\xff\xfe", "\xfe\xff", "\x00\x00\xfe\xff"} {
		if bytes.HasPrefix(head, []byte(mark)) {
			return false
		}
	}
	var zeros [2]int // at even and at odd offsets
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	const lopsided = 8 // UTF-16 has nearly all its zeros on one side
	return lopsided*min(zeros[0], zeros[1]) > max(zeros[0], zeros[1])
}
