package input

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"slices"

	"github.com/truesite/truesite/internal/route"
)

type gpxDocument struct {
	XMLName   xml.Name   `xml:"gpx"`
	Waypoints []gpxPoint `xml:"wpt"`
	Routes    []gpxPath  `xml:"rte"`
	Tracks    []gpxPath  `xml:"trk"`
}

type gpxPath struct {
	Name     string     `xml:"name"`
	Points   []gpxPoint `xml:"rtept"`
	Segments []struct {
		Points []gpxPoint `xml:"trkpt"`
	} `xml:"trkseg"`
}

type gpxPoint struct {
	route.Point
	name string
	line int
}

// UnmarshalXML checks a point while its line is known.
func (p *gpxPoint) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	p.line, _ = d.InputPos()
	var raw struct {
		Lat  string `xml:"lat,attr"`
		Lon  string `xml:"lon,attr"`
		Name string `xml:"name"`
	}
	if err := d.DecodeElement(&raw, &start); err != nil {
		return err
	}
	point, ok := parsePoint(trim(raw.Lat), trim(raw.Lon))
	if !ok {
		return fmt.Errorf("lat %s and lon %s are not both numbers", quote(raw.Lat), quote(raw.Lon))
	}
	p.Point, p.name = point, trim(raw.Name)
	return checkPoint(point)
}

func parseGPX(s *Source) (*gpxDocument, error) {
	data, err := readDocument(s)
	if err != nil {
		return nil, err
	}
	d := xml.NewDecoder(bytes.NewReader(data))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	var doc gpxDocument
	if err := d.Decode(&doc); err != nil {
		line, _ := d.InputPos()
		return nil, fmt.Errorf("%s, line %d: %w; correct it, or export it again as GPX or GeoJSON", s.Name, line, err)
	}
	return &doc, nil
}

func (doc *gpxDocument) lines() []namedLine {
	var lines []namedLine
	for _, path := range slices.Concat(doc.Tracks, doc.Routes) {
		line := namedLine{name: trim(path.Name)}
		add := func(points []gpxPoint) {
			piece := make([]route.Point, len(points))
			for i, p := range points {
				piece[i] = p.Point
			}
			if len(piece) > 0 {
				line.pieces = append(line.pieces, piece)
			}
		}
		add(path.Points)
		for _, segment := range path.Segments {
			add(segment.Points)
		}
		lines = append(lines, line)
	}
	return lines
}

// waypoints makes a table of the named places.
func (doc *gpxDocument) waypoints(name string) *table {
	var records []record
	for _, p := range doc.Waypoints {
		records = append(records, record{p.line, append(pointCells(p.Point), cell{text: p.name})})
	}
	return &table{name: name, rowWord: "line", header: []string{"lat", "lon", "name"}, rows: stored(records)}
}
