package value

import (
	"fmt"
	"testing"
)

func TestDegrees(t *testing.T) {
	for _, tt := range []struct {
		role         Role
		column, want string
	}{
		{Latitude, "lat|52.12|-52,12|+7|5e-1|52.12 S|n52.5", "52.12|-52.12|7|0.5|-52.12|52.5"},
		{Latitude, `lat|52°7'12"N|52° 07′ 12″ S|52 07 12 N|S 52 07 12|52:07:12|-52 07 12`, "52.12|-52.12|52.12|-52.12|52.12|-52.12"},
		{Latitude, "lat|N 52 07.2|52°7,2'|-0 30 00|52°07’12”N", "52.12|52.12|-0.5|52.12"},
		{Longitude, "lon|14 01 30 E|W014 01 30|0°09' W", "14.025|-14.025|-0.15"},
		{Longitude, "Longitude (°W)|0.16|-0.05|3 E", "-0.16|0.05|3"},
		{Longitude, "longitude_deg_west|74", "-74"},
		{Latitude, "Latitude S|33.9", "-33.9"},
		{Latitude, "Latitude (N/S)|33.9", "33.9"},
		{Longitude, "Longitude (west negative)|-74|2", "-74|2"},
		{Longitude, "Longitude (°E)|-74", "-74"},
		{Latitude, "lat|33.9@S|33.9@north|2@°", "-33.9|33.9|2"},
		{Longitude, "Longitude (°W)|-74", "!-74 or 74"},
		{Latitude, "lat|33.9 N@S", "!not a latitude"},
		{Latitude, "lat|52 E", "!not a latitude"},
		{Latitude, "lat|-52 S", "!not a latitude"},
		{Latitude, "lat|N 52 S", "!not a latitude"},
		{Latitude, "lat|52 60 00", "!not a latitude"},
		{Latitude, "lat|52.5 30", "!not a latitude"},
		{Longitude, "lon|NaN", "!not a longitude"},
		{Longitude, "lon|0x1p2", "!not a longitude"},
		{Longitude, "lon|", "!not a longitude"},
	} {
		c, cells := observe(tt.role, tt.column)
		got, err := readAll(cells, func(cell Cell) (string, error) {
			v, err := c.Degrees().Read(cell)
			return fmt.Sprintf("%.10g", v), err
		})
		expect(t, tt.column, got, err, tt.want)
	}
}

func TestPairs(t *testing.T) {
	const (
		point   = "{14.025 49.5 0}"
		refused = "!not a latitude and a longitude"
	)
	for column, want := range map[string]string{
		"gps|49.5, 14.025":                          point,
		"gps|49.5,14.025":                           point,
		"gps|(49,5; 14,025)":                        point,
		"gps|49,5 14,025":                           point,
		"gps|49.5 14.025 412.5 4.0":                 point,
		"gps|49,5 14,025 -3":                        point,
		"gps|geo:49.5,14.025,412;u=10":              point,
		"gps|49 30 00 N 14 01 30 E":                 point,
		"gps|E 14 01 30, N 49 30":                   point,
		`gps|49°30'00"N 14°01'30"E`:                 point,
		"gps|49.5° N,14.025":                        point,
		"gps|49.5S/14.025W":                         "{-14.025 -49.5 0}",
		"lon, lat|14.025 49.5":                      point,
		"lon, lat|POINT (14.025 49.5)":              point,
		"wkt|Point(14.025 49.5 7)":                  point,
		"wkt|POINT Z (14.025 49.5 405)":             point,
		"wkt|POINTM(14.025 49.5 3)":                 point,
		"wkt|POINT ZM (14.025 49.5 405 3)":          point,
		"wkt|SRID=4326;POINT(14.025 49.5)":          "{14.025 49.5 4326}",
		"wkt|SRID=27700;POINT(530000 180000)":       "{530000 180000 27700}",
		"wkt|POINT Z (14.025 49.5)":                 refused,
		"wkt|POINT EMPTY":                           refused,
		"wkt|POINT (14.025 49.5) POINT (14.1 49.6)": refused,
		"gps|52,1":                          refused,
		"gps|1 200":                         refused,
		"gps|49 30 20":                      refused,
		"gps|49.5 N 14.025 N":               refused,
		"gps|49.5 14.025 high":              refused,
		"gps|49.5 14.025 1 2 3":             refused,
		"gps|49.5 14.025 0 0;49.6 14.1 0 0": refused,
	} {
		c, cells := observe(Pair, column)
		p, err := c.Pairs(false).Read(cells[0])
		expect(t, column, fmt.Sprintf("{%.10g %.10g %d}", p.X, p.Y, p.SRID), err, want)
	}
	c, cells := observe(Pair, "place|3.5, 40.0")
	p, err := c.Pairs(true).Read(cells[0])
	expect(t, "on the plane", fmt.Sprint(p), err, "{3.5 40 0}")
}

func TestFloats(t *testing.T) {
	for _, tt := range []struct{ column, unit, want string }{
		{"x|530 000,5|-2,25", "", "530000.5|-2.25"},
		{"x (km)|1.5|250 m", "m", "1500|250"},
		{"x|1,250", "", "!--decimal"},
		{"x|3 km", "", "!unit"},
		{"x|1e999", "", "!limit"},
	} {
		c, cells := observe(Planar, tt.column)
		SettleMarks(Options{}, EitherMark, c)
		got, err := readAll(cells, func(cell Cell) (string, error) {
			v, err := c.Floats(tt.unit).Read(cell)
			return fmt.Sprint(v), err
		})
		expect(t, tt.column, got, err, tt.want)
	}
}

func TestCheckGlobe(t *testing.T) {
	expect(t, "on it", "", CheckGlobe(-90, 360), "")
	expect(t, "swapped", "", CheckGlobe(120, 30), "!swapped")
	expect(t, "a grid", "", CheckGlobe(5800000, 500000), "!WGS 84")
}

func TestParseHeader(t *testing.T) {
	for text, want := range map[string]string{
		" Position (km) ":          "position/km",
		"distance in Miles":        "distance/mi",
		"km":                       "km/km",
		"Which day":                "which day/",
		"position [furlongs]":      "position/furlongs",
		"Latitude (°S)":            "latitude/°s",
		"lon_deg_w":                "lon/",
		"Mileage (miles & chains)": "mileage/mi",
	} {
		h := ParseHeader(text)
		expect(t, text, h.Name+"/"+h.Unit, nil, want)
	}
}

func TestIsValue(t *testing.T) {
	for _, text := range []string{"1", "12,5 km", "12m 40ch", "Mon 9:00", "2026-03-04", "49 30 20 N", "POINT Z (1 2 3)"} {
		if !IsValue(Cell{Text: text}) {
			t.Errorf("%q is a value", text)
		}
	}
	for _, text := range []string{"", "km", "Q1", "N1", "Mon", "3 leagues", "#population", "Route 66"} {
		if IsValue(Cell{Text: text}) {
			t.Errorf("%q is no value", text)
		}
	}
}
