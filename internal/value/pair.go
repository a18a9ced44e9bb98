package value

import (
	"errors"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// A Point is a pair of coordinates from one cell.
type Point struct {
	X, Y float64 // on the globe, the longitude and the latitude
	SRID int     // the EPSG code of the coordinate system if the cell names one, or else 0
}

// A pair is two coordinates, as they were written.
type pair struct {
	first, second angle
	srid          int
	xFirst        bool // whether the form itself says so, as WKT does
}

var (
	wktPoint = pattern.New(`^(?i)(?:srid=(\d{1,9}) ?; ?)?point ?(zm|z|m)? ?\( *([^()]*?) *\)$`)
	geoURI   = pattern.New(`^(?i)geo:([-\d.]+),([-\d.]+)(?:,[-\d.]+)?(?:;crs=wgs84)?(?:;u=[\d.]+)?$`)
	// The two halves of "49 30 20 N 14 01 26 E", and of the same with the letters first.
	lettersLast  = pattern.New(`^(?i)([^NSEW]+[NSEW])[,;/ ]*([^NSEW]+[NSEW])$`)
	lettersFirst = pattern.New(`^(?i)([NSEW][^NSEW]+?)[,;/ ]*([NSEW][^NSEW]+)$`)
)

// maxOrdinates is two coordinates with an altitude, and an accuracy or a measure.
const maxOrdinates = 4

// IsPair reports whether a text holds two coordinates.
func IsPair(text string) bool {
	_, _, ok := parsePair(text)
	return ok
}

// parsePair reads two coordinates, and returns what they show of the decimal mark.
func parsePair(text string) (pair, facts, bool) {
	var p pair
	if !p.readDecimals(text) && !p.readUsualWKT(text) && !p.readAnyForm(plainText(text)) {
		return pair{}, 0, false
	}
	if p.xFirst { // WKT has a decimal point in every country
		return p, 0, true
	}
	return p, (p.first.facts(Cell{}) | p.second.facts(Cell{})) & markFacts, true
}

// readDecimals reads "52.12, 20.75", or the same with spaces and perhaps an
// altitude and an accuracy, as survey apps write it. It does not allocate.
func (p *pair) readDecimals(s string) bool {
	var number plain
	for i := range maxOrdinates {
		n := number.scan(s)
		if n == 0 || number.mark == ',' || i < 2 && number.mark == 0 {
			return false
		}
		switch i {
		case 0:
			p.first, _ = parseAngle(s[:n])
		case 1:
			p.second, _ = parseAngle(s[:n])
		}
		if n == len(s) {
			return i > 0
		}
		rest := strings.TrimPrefix(strings.TrimPrefix(s[n:], ","), " ")
		if len(rest) == len(s)-n {
			return false
		}
		s = rest
	}
	return false
}

func (p *pair) readAnyForm(s string) bool {
	if m := wktPoint.FindStringSubmatch(s); m != nil {
		p.srid, p.xFirst = atoi(m[1]), true
		ordinates := strings.Fields(m[3])
		return (m[2] == "" || len(ordinates) == 2+len(m[2])) && p.readParts(ordinates)
	}
	if m := geoURI.FindStringSubmatch(s); m != nil {
		return p.readParts(m[1:])
	}
	s = strings.Trim(s, "()[] ")
	for _, form := range []*pattern.Pattern{lettersLast, lettersFirst} {
		if m := form.FindStringSubmatch(s); m != nil && p.readParts(m[1:]) {
			return true
		}
	}
	for _, separator := range []string{";", ", ", " ", ","} {
		parts := strings.Split(s, separator)
		// Without a decimal mark, 52,1 and 1 200 are single numbers, and 49 30 20 is one angle.
		apart := len(parts) == 2 && (separator == ";" || separator == ", ") ||
			strings.ContainsAny(parts[0], ".,°")
		if apart && p.readParts(parts) {
			return true
		}
	}
	return false
}

// readParts reads two coordinates. More parts must be plain numbers.
func (p *pair) readParts(parts []string) bool {
	if len(parts) < 2 || len(parts) > maxOrdinates {
		return false
	}
	for _, part := range parts[2:] {
		if _, ok := parseFloat(strings.Replace(format.Trim(part), ",", ".", 1)); !ok {
			return false
		}
	}
	var firstOK, secondOK bool
	p.first, firstOK = parseAngle(format.Trim(parts[0]))
	p.second, secondOK = parseAngle(format.Trim(parts[1]))
	sameAxis := p.first.isLatitude() && p.second.isLatitude() ||
		p.first.isLongitude() && p.second.isLongitude()
	return firstOK && secondOK && !sameAxis
}

// A PairReader reads both coordinates from one cell. An altitude, an accuracy
// and a measure must be numbers, and have no bearing on a place.
type PairReader struct {
	style
	planar, xFirst bool
}

// Pairs settles a column of pairs. On the globe the latitude is first, and on the
// plane x is, unless the header or the cell says otherwise.
func (c *Column) Pairs(planar bool) *PairReader {
	words := Words(c.text)
	x := slices.IndexFunc(words, func(w string) bool {
		return w == "x" || w == "lng" || strings.HasPrefix(w, "lon")
	})
	y := slices.IndexFunc(words, func(w string) bool {
		return w == "y" || strings.HasPrefix(w, "lat")
	})
	r := &PairReader{style: c.style(0), planar: planar, xFirst: planar}
	if x >= 0 && y >= 0 {
		r.xFirst = x < y
	} else if slices.Contains(words, "lonlat") || slices.Contains(words, "lnglat") {
		r.xFirst = true
	}
	return r
}

// Describe says how the cells are read.
func (r *PairReader) Describe() string {
	if r.planar {
		return "x and y, without any height"
	}
	return "latitude and longitude, without any altitude or accuracy"
}

// Read returns the point in a cell. It leaves the range to [CheckGlobe], and the
// SRID to the caller.
func (r *PairReader) Read(c Cell) (Point, error) {
	p, shown, ok := parsePair(c.Text)
	switch {
	case !ok && r.planar:
		return Point{}, errors.New("is not an x and a y; write them as in POINT (12.5 40)")
	case !ok:
		return Point{}, errors.New("is not a latitude and a longitude; write them as in 52.12, 20.75")
	case r.unseen.any(shown):
		return Point{}, ErrUnsettled
	}
	x, y := p.second, p.first
	lettersSayYFirst := p.first.isLatitude() || p.second.isLongitude()
	if p.first.isLongitude() || p.second.isLatitude() || (p.xFirst || r.xFirst) && !lettersSayYFirst {
		x, y = y, x
	}
	return Point{X: x.signed(), Y: y.signed(), SRID: p.srid}, nil
}
