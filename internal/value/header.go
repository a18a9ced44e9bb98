package value

import (
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// A Header is what the head of a column says.
type Header struct {
	Name string // its words, folded, without the unit or the hemisphere
	Unit string // a symbol such as "km", or else what stands in brackets

	hemisphere byte      // 'N', 'S', 'E', 'W' or 0
	chains     bool      // whether 12.40 is 12 miles and 40 chains
	clock      bool      // whether it shows the form hh:mm
	minutes    bool      // whether it shows the form mm:ss
	order      dateOrder // that of a form such as dd/mm/yyyy
	zone       string    // such as "utc+1", or ""
}

var (
	brackets       = pattern.New(`[(\[]([^)\]]*)[)\]]`)
	milesAndChains = pattern.New(`(?:\bin )?(?:\b|_)(?:m|mi|mls?|miles?)` +
		`(?: ?[.,:/&+_-] ?| | and )(?:ch|chs|chns?|chains?)\b|\bmm?\.cc\b`)

	clockForm   = pattern.New(`\bhh?[:.]?mm(?:[:.]?ss)?\b`)
	minutesForm = pattern.New(`\b(?:mm?|min):(?:ss|sec)\b`)
	zoneForm    = pattern.New(`\b(?:utc|gmt)(?:[+-][\d:]+|\b)`)
	dateForms   = map[dateOrder]*pattern.Pattern{
		dayFirst:   pattern.New(`\b(?:dd?|tt|jj)[-/.]mm?[-/.](?:yy|jj|aa)+\b`),
		monthFirst: pattern.New(`\bmm?[-/.]dd?[-/.](?:yy)+\b`),
		yearFirst:  pattern.New(`\b(?:yy)+[-/.]mm?[-/.]dd?\b`),
	}

	hemispheres = map[string]byte{
		"n": 'N', "north": 'N', "nord": 'N', "norte": 'N',
		"s": 'S', "south": 'S', "süd": 'S', "sud": 'S', "sur": 'S', "sul": 'S',
		"e": 'E', "east": 'E', "ost": 'E', "est": 'E', "este": 'E',
		"w": 'W', "west": 'W', "ouest": 'W', "oeste": 'W', "ovest": 'W',
	}
	angleWords = phrases("lat, latitude, lon, lng, long, longitude, latitud, longitud",
		"latitudine, longitudine, breite, breitengrad, länge, längengrad") //nolint:misspell // Italian
	degreeWords = phrases("deg, degree, degrees, º, dd, dms, decimal")

	clockWords = phrases("time, times, clock, hhmm, departure, arrival, start, slot",
		"zeit, uhrzeit, uhr, heure, horaire, hora, horario, ora, orario, tijd, tid, klo, godzina",
		"время, 時刻, 時間, 时间")
	// elapsedWords show that a column called time holds no times of day.
	elapsedWords = phrases("travel, elapsed, duration, walking, walk, driving, drive, journey",
		"decimal")
	dateWords = phrases("date, dates, datetime, day, yyyymmdd, datum, fecha, data, dato",
		"дата, 日付, 日期")
	peopleWords = phrases("population, pop, people, persons, residents, inhabitants, households",
		"families, pupils, students, passengers, voters, count, headcount, capacity",
		"einwohner, bevölkerung, haushalte, personen, habitants, ménages, población, habitantes",
		"população, popolazione, abitanti, inwoners, ludność, население, 人口")
	// scaleWords show that a count of people may well have decimals.
	scaleWords = phrases("thousand, thousands, million, millions, 000, 000s, 1000, 1000s, k, m",
		"mio, tsd, share, percent, density, mean, average, per, weight, weighted")
)

// ParseHeader splits the text of a header.
func ParseHeader(text string) Header {
	var h Header
	text = format.Fold(plainText(text))
	h.chains = containsOneOf(text, "ch", ".cc") && milesAndChains.MatchString(text)
	if h.chains {
		text = milesAndChains.ReplaceAllString(text, " miles ")
	}
	text = h.takeTimeForms(text)
	var bracketed []string
	if m := brackets.FindStringSubmatch(text); m != nil {
		text, h.Unit, bracketed = brackets.ReplaceAllString(text, " "), format.Fold(m[1]), Words(m[1])
	}
	words := Words(text)
	if slices.ContainsFunc(words, func(w string) bool { return angleWords[w] }) {
		words = h.takeHemisphere(words, bracketed)
	}
	for _, w := range bracketed {
		if u := lookupUnit(w); u != noUnit && h.hemisphere == 0 {
			h.Unit = u.String()
			break
		}
	}
	if h.Unit == "" {
		words = h.takeUnit(words)
	}
	h.Name = strings.Join(words, " ")
	return h
}

// takeTimeForms finds what "Time (hh:mm UTC)" or "Date (dd/mm/yy)" says of its
// cells, and returns the text without it, so that mm is not taken for a unit.
func (h *Header) takeTimeForms(text string) string {
	if !containsOneOf(text, "-", "/", ".", ":", "mm", "utc", "gmt") {
		return text // every form has one of these
	}
	rest := text
	take := func(form *pattern.Pattern) string {
		found := form.FindString(rest)
		rest = strings.Replace(rest, found, "", 1)
		return found
	}
	for _, order := range []dateOrder{dayFirst, monthFirst, yearFirst} {
		if take(dateForms[order]) != "" {
			h.order = order
		}
	}
	h.clock = take(clockForm) != ""
	h.minutes = take(minutesForm) != ""
	h.zone = take(zoneForm)
	return rest
}

// containsOneOf spares most headers the patterns, which are slow to compile and to run.
func containsOneOf(text string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

// offset returns the zone that the header names, ahead of UTC.
func (h Header) offset() (_ truesite.Position, ok bool) {
	var m moment
	ok = m.readZone(h.zone)
	return m.zone, ok
}

// takeHemisphere finds the hemisphere in "Longitude (°W)" or "lat_deg_south",
// and returns the other words. A header that names two, as "(N/S)" does, sets none.
func (h *Header) takeHemisphere(words, bracketed []string) []string {
	var found []byte
	for _, w := range slices.Concat(words, bracketed) {
		if letter := hemispheres[strings.TrimPrefix(w, "º")]; letter != 0 {
			found = append(found, letter)
		}
	}
	// "(west negative)" explains the usual signs.
	explains := slices.ContainsFunc(bracketed, func(w string) bool {
		return strings.HasPrefix(w, "neg")
	})
	if len(found) == 1 && !explains && !strings.Contains(h.Unit, "-") {
		h.hemisphere = found[0]
	}
	return slices.DeleteFunc(words, func(w string) bool {
		return degreeWords[w] || h.hemisphere != 0 && hemispheres[strings.TrimPrefix(w, "º")] != 0
	})
}

// takeUnit finds the unit in "distance in km", and returns the other words.
func (h *Header) takeUnit(words []string) []string {
	n := len(words)
	if n == 0 {
		return words
	}
	u := lookupUnit(words[n-1])
	// A word such as "day" or "chain" ends too many questions to count as a unit.
	if u == noUnit || u.isDuration() || u == chain && words[n-1] != "chains" {
		return words
	}
	h.Unit = u.String()
	if n > 2 && words[n-2] == "in" {
		n--
	}
	return words[:max(n-1, 1)]
}

// has reports whether the name or the brackets hold a word of the set.
func (h Header) has(set map[string]bool) bool {
	return slices.ContainsFunc(Words(h.Name+" "+h.Unit), func(w string) bool { return set[w] })
}

// namesClock reports whether the header promises times of day.
func (h Header) namesClock() bool {
	return h.clock || h.has(clockWords) && !h.has(elapsedWords) && h.lastUnit() == noUnit
}

// namesPeople reports whether the header promises whole numbers.
func (h Header) namesPeople() bool {
	return h.has(peopleWords) && !h.has(scaleWords) && h.Unit != "%"
}

// lastUnit returns the unit of the header, and takes "time_min" to have one.
func (h Header) lastUnit() unit {
	if h.Unit != "" {
		return lookupUnit(h.Unit)
	}
	if i := strings.LastIndexByte(h.Name, ' '); i >= 0 {
		return lookupUnit(h.Name[i+1:])
	}
	if h.Name == "heure" || h.Name == "hora" { // these also mean the time of day
		return noUnit
	}
	return lookupUnit(h.Name)
}
