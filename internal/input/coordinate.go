package input

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/route"
)

var (
	degreeForm = regexp.MustCompile(`^([NSEW]?) ?([-+]?[\d.]+) ?(?:[°º] ?(?:([\d.]+) ?['′] ?(?:([\d.]+) ?(?:"|″|''))?)?)? ?([NSEW]?)$`)
	wktPoint   = regexp.MustCompile(`^(?i)point ?\( ?(\S+) (\S+) ?\)$`)
)

// parseDegrees reads 52.12, 52,12 or 52°7'12"N. The two letters are the
// hemispheres that count as positive and as negative.
func parseDegrees(text, letters string) (float64, bool) {
	s := strings.Replace(plainText(text), ",", ".", 1) // degrees are never grouped
	if v, err := strconv.ParseFloat(s, 64); err == nil {
		return v, !strings.ContainsAny(s, "nNxX_") // not NaN, Inf or hexadecimal
	}
	m := degreeForm.FindStringSubmatch(strings.ToUpper(s))
	if m == nil {
		return 0, false
	}
	var v float64
	for i, part := range []string{unsigned(m[2]), "0" + m[3], "0" + m[4]} {
		n, err := strconv.ParseFloat(part, 64)
		if err != nil || i > 0 && n >= 60 {
			return 0, false
		}
		v += n / []float64{1, 60, 3600}[i]
	}
	hemisphere := m[1] + m[5]
	if m[2][0] == '-' || hemisphere == letters[1:] {
		v = -v
	}
	return v, hemisphere == "" || len(hemisphere) == 1 && strings.Contains(letters, hemisphere) && m[2][0] != '-'
}

func parsePoint(lat, lon string) (p route.Point, ok bool) {
	if p.Lat, ok = parseDegrees(lat, "NS"); ok {
		p.Lon, ok = parseDegrees(lon, "EW")
	}
	return p, ok
}

// parsePair reads a latitude and a longitude from one cell.
func parsePair(text string) (route.Point, bool) {
	if m := wktPoint.FindStringSubmatch(text); m != nil {
		return parsePoint(m[2], m[1])
	}
	s := strings.Trim(text, "()[] ")
	for _, separator := range []string{";", ", ", " ", ","} {
		if lat, lon, ok := strings.Cut(s, separator); ok && strings.Count(s, separator) == 1 {
			// Without a decimal point, 52,1 and 1 200 are single numbers.
			if p, ok := parsePoint(trim(lat), trim(lon)); ok &&
				(len(separator) > 1 || separator == ";" || strings.ContainsAny(lat, ".,°")) {
				return p, true
			}
		}
	}
	return route.Point{}, false
}

// checkPoint refuses a point that is not on the globe.
func checkPoint(p route.Point) error {
	switch {
	case p.Valid():
		return nil
	case p.Swapped().Valid():
		return errors.New(p.String() + " is not on the globe, so latitude and longitude look swapped; swap them back")
	}
	return errors.New(p.String() + " is not on the globe; give coordinates in degrees (WGS 84), not in a projected grid")
}
