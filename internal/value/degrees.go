package value

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// An angle is a latitude or a longitude, as it was written.
type angle struct {
	degrees    float64 // without the sign
	negative   bool
	hemisphere byte // 'N', 'S', 'E', 'W' or 0
	mark       byte // the decimal mark, or 0
}

// sexagesimal matches degrees, and perhaps minutes and seconds, in upper case.
var sexagesimal = pattern.New(`^([NSEW]?) ?([-+]?)(\d[\d.]*)` +
	`(?:(?: ?(?:[°º˚:]|D|DEG) ?| )(?:([\d.]+)` +
	`(?:(?: ?['′:] ?| )(?:([\d.]+)(?: ?(?:"|″|''|′′))?)?)?)?)? ?([NSEW]?)$`)

// parseAngle reads 52.12, 52,12, 52°7'12"N or N 52 07 12.
func parseAngle(text string) (angle, bool) {
	var p plain
	if p.scanAll(text) {
		if v, ok := p.float(); ok {
			return angle{degrees: math.Abs(v), negative: p.negative, mark: p.mark}, true
		}
	}
	var a angle
	s := strings.TrimPrefix(plainText(text), "'") // a spreadsheet's mark for text
	if i := strings.IndexAny(s, ".,"); i >= 0 {
		a.mark = s[i]
	}
	s = strings.Replace(s, ",", ".", 1) // degrees are never grouped
	if v, ok := parseFloat(s); ok {
		a.degrees, a.negative = math.Abs(v), math.Signbit(v)
		return a, true
	}
	m := sexagesimal.FindStringSubmatch(strings.ToUpper(strings.Join(strings.Fields(s), " ")))
	if m == nil || m[1] != "" && m[6] != "" {
		return angle{}, false
	}
	if letter := m[1] + m[6]; letter != "" {
		a.hemisphere = letter[0]
	}
	a.negative = m[2] == "-"
	parts := m[3:6]
	for i, perDegree := range []float64{1, 60, 3600} {
		if parts[i] == "" {
			break
		}
		n, ok := parseFloat(parts[i])
		// Only the last part may have decimals.
		if !ok || i > 0 && (n >= 60 || !allDigits(parts[i-1])) {
			return angle{}, false
		}
		a.degrees += n / perDegree
	}
	return a, !a.negative || a.hemisphere == 0
}

// parseFloat reads a decimal number, but not NaN, Inf or a hexadecimal one.
func parseFloat(s string) (float64, bool) {
	for i := range len(s) {
		if !isDigit(s[i]) && strings.IndexByte(".-+eE", s[i]) < 0 {
			return 0, false
		}
	}
	v, err := strconv.ParseFloat(s, 64)
	return v, err == nil
}

func (a angle) facts(c Cell) facts {
	var f facts
	if a.degrees > 0 && !a.negative && a.hemisphere == 0 {
		f = positive
	}
	switch {
	case a.mark == 0 || c.Typed:
		return f
	case a.mark == '.':
		return f | decimalPoint
	}
	return f | decimalComma
}

// signed returns the degrees, with south and west below 0.
func (a angle) signed() float64 {
	if a.negative != (a.hemisphere == 'S' || a.hemisphere == 'W') {
		return -a.degrees
	}
	return a.degrees
}

func (a angle) isLatitude() bool { return a.hemisphere == 'N' || a.hemisphere == 'S' }

func (a angle) isLongitude() bool { return a.hemisphere == 'E' || a.hemisphere == 'W' }

// A DegreeReader reads latitudes or longitudes.
type DegreeReader struct {
	style
	latitude    bool
	hemisphere  byte // that of the header
	seenMark    byte // a decimal mark that is no news
	hasPositive bool
}

// Degrees settles a column of latitudes or of longitudes.
func (c *Column) Degrees() *DegreeReader {
	return &DegreeReader{
		style:       c.style(0),
		latitude:    c.role == Latitude,
		hemisphere:  c.header.hemisphere,
		seenMark:    c.firstMark,
		hasPositive: c.facts.any(positive),
	}
}

// Describe says how the cells are read.
func (r *DegreeReader) Describe() string {
	sides := map[byte]string{'N': " north", 'S': " south", 'E': " east", 'W': " west"}
	return "degrees" + sides[r.hemisphere]
}

var (
	errNotALatitude  = errors.New("is not a latitude; write degrees, such as 52.12 or 52.12 N")
	errNotALongitude = errors.New("is not a longitude; write degrees, such as 20.75 or 20.75 E")
)

// takesPlain reports whether a plain decimal can be read just as it stands.
func (r *DegreeReader) takesPlain(p *plain, typed bool) bool {
	return r.hemisphere == 0 && (p.mark == r.seenMark || typed || !r.partial)
}

// Read returns the degrees north or east. It leaves their range to [CheckGlobe].
// The hemisphere is the cell's own, or else the one beside it, or the header's.
func (r *DegreeReader) Read(c Cell) (float64, error) {
	var p plain
	if c.Unit == "" && p.scanAll(c.Text) && r.takesPlain(&p, c.Typed) {
		if v, ok := p.float(); ok {
			return v, nil
		}
	}
	a, ok := parseAngle(c.Text)
	if r.unseen != 0 && r.unseen.any(a.facts(c)) {
		return 0, ErrUnsettled
	}
	if c.Unit != "" {
		word := strings.Trim(format.Fold(c.Unit), "°º ")
		beside := hemispheres[word]
		a.hemisphere = cmp.Or(a.hemisphere, beside)
		ok = ok && (beside != 0 && a.hemisphere == beside || word == "" || degreeWords[word])
	}
	fromHeader := a.hemisphere == 0
	a.hemisphere = cmp.Or(a.hemisphere, r.hemisphere)
	switch {
	case r.latitude && (!ok || a.isLongitude()):
		return 0, errNotALatitude
	case !r.latitude && (!ok || a.isLatitude()):
		return 0, errNotALongitude
	case a.negative && a.signed() > 0 && (!fromHeader || !r.hasPositive):
		// Many write -74 under "Longitude (°W)" and mean the west. Only beside
		// positive numbers is the sign sure to mean the other hemisphere.
		return 0, r.unclear(fmt.Errorf("has a minus sign and also the hemisphere %c, "+
			"so it could be %v or %v; "+
			"remove one of the two", a.hemisphere, -a.degrees, a.degrees))
	}
	return a.signed(), nil
}

// CheckGlobe refuses a point that is not on the globe. Longitudes may run from
// 0 to 360. Its error is a whole sentence.
func CheckGlobe(lat, lon float64) error {
	valid := func(lat, lon float64) bool { return math.Abs(lat) <= 90 && -180 <= lon && lon <= 360 }
	switch {
	case valid(lat, lon):
		return nil
	case valid(lon, lat):
		return fmt.Errorf("lat %.5f, lon %.5f is not on the globe, "+
			"so latitude and longitude look swapped; "+
			"swap them back", lat, lon)
	}
	return fmt.Errorf("lat %.5f, lon %.5f is not on the globe; "+
		"give coordinates in degrees (WGS 84), not in a projected grid", lat, lon)
}

// A FloatReader reads an x or a y on the plane.
type FloatReader struct {
	style
	target, bare unit
	description  string
}

// Floats settles a column of planar coordinates. They are converted to the given
// unit, or with none given stay in the header's.
func (c *Column) Floats(unit string) *FloatReader {
	stated := lookupUnit(c.header.Unit)
	r := &FloatReader{
		style:       c.style(0),
		target:      cmp.Or(lookupUnit(unit), stated),
		description: "numbers",
	}
	if r.bare = cmp.Or(stated, r.target); r.bare != noUnit {
		r.description += " in " + r.bare.String()
	}
	r.description += c.describeMark()
	return r
}

// Describe says how the cells are read.
func (r *FloatReader) Describe() string { return r.description }

// Read returns the coordinate in a cell.
func (r *FloatReader) Read(c Cell) (float64, error) {
	var p plain
	if p.scanAll(c.Text) && r.takes(&p, c.Typed) && c.Unit == "" && r.bare == r.target {
		if v, ok := p.float(); ok {
			return v, nil
		}
	}
	q, ok := parseQuantity(c)
	if !ok || q.station {
		return 0, errNotANumber
	}
	text, err := r.decimal(q)
	if err != nil {
		return 0, err
	}
	v, ok := parseFloat(text)
	written := cmp.Or(q.unit, c.Unit)
	from := cmp.Or(lookupUnit(written), r.bare)
	switch {
	case !ok:
		return 0, errPositionRange
	case written == "" && from == r.target:
		return v, nil
	case written != "" && lookupUnit(written) == noUnit || !convertible(from, r.target):
		return 0, errors.New("has a unit that cannot be converted; " +
			"write bare numbers, and their unit in the header")
	}
	return v * float64(units[from].size) / float64(units[r.target].size), nil
}
