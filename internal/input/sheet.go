package input

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// A sheet is a table whose header has been found and whose columns have roles.
type sheet struct {
	*table
	naming  naming
	header  []string
	start   int // the first line that can hold data
	cols    layout
	onGlobe bool // whether its places are coordinates
	survey  survey
}

// newSheet finds the header and the columns of a table.
func (l *loader) newSheet(t *table, n naming) (*sheet, error) {
	top, readErr := t.top()
	if len(top) == 0 && t.header == nil {
		if readErr != nil {
			return nil, readErr
		}
		return nil, fmt.Errorf("%s is empty; it needs a row for each %s", t.name, n.noun())
	}
	s := &sheet{table: t, naming: n, header: t.header}
	var titles []record
	headless := false
	if t.header == nil {
		at, _ := bestHeader(top, n.known)
		if at < 0 {
			at = firstFullRow(top)
			headless = slices.ContainsFunc(top[at].cells, isValue)
		}
		titles, s.header, s.start = top[:at], top[at].texts(), top[at].line
		if top = top[at:]; headless {
			s.header = make([]string, slices.MaxFunc(top, func(a, b record) int { return a.width() - b.width() }).width())
			for i := range s.header {
				s.header[i] = "column " + strconv.Itoa(i+1)
			}
		} else {
			top, s.start = top[1:], s.start+1
		}
	}

	var err error
	if s.cols, err = n.assign(s.header, top); err == nil && headless && len(n.headers) == 0 {
		err = l.guessColumns(s, top)
	}
	if err == nil {
		err = l.choosePlace(s, top)
	}
	if err != nil {
		return nil, &ColumnError{n.isSites(), s.header, fmt.Sprintf("%s: %v", t.name, err)}
	}
	for _, r := range titles {
		if first := r.texts()[0]; strings.HasPrefix(first, "sep=") {
			continue
		}
		if r.width() == len(s.header) && isValue(r.cell(s.placeColumn())) {
			return nil, t.errorf(r.line, "this looks like data, but the header is below it; move the header to the top")
		}
		l.warn("%s: %s is above the table, and was read as a title", t.at(r.line), quote(strings.TrimSpace(strings.Join(r.texts(), " "))))
	}
	l.warnUnused(s, top)
	return s, nil
}

func (n naming) isSites() bool { return slices.Contains(n.roles, roleCapacity) }

func (n naming) noun() string {
	if n.isSites() {
		return "site"
	}
	return "agent"
}

// firstFullRow returns the first row that is not a title: one that holds a value,
// or is as wide as the first row that does.
func firstFullRow(top []record) int {
	data := max(slices.IndexFunc(top, func(r record) bool { return slices.ContainsFunc(r.cells, isValue) }), 0)
	if data > 0 && top[data-1].width() >= top[data].width() {
		return data - 1
	}
	return data
}

// guessColumns reads a table without a header, if that can be done in only one way.
func (l *loader) guessColumns(s *sheet, top []record) error {
	var read []string
	for i := range s.header {
		r, distinct := roleName, map[string]bool{}
		for _, row := range top {
			distinct[fold(row.cell(i).text)] = true
		}
		switch {
		case len(distinct) == 1 && distinct[""]:
			continue
		case holdsValues(top, i):
			r = rolePosition
		case !s.naming.isSites() && (len(distinct) < len(top) || s.cols[roleName] >= 0 ||
			distinct["both"] || distinct["all"] || distinct["f1"] || distinct["f2"]):
			r = roleNeeds
		}
		if s.cols[r] >= 0 {
			cure := fmt.Sprintf("add a header row, or name the columns by number, as in %s position=%d",
				s.naming.flag, max(s.cols[rolePosition], 0)+1)
			if s.separator == ',' && len(s.header) == 2 {
				cure += "; if the commas are decimal, use --decimal comma"
			}
			return fmt.Errorf("there is no header, and both column %d and column %d could be the %v; %s", s.cols[r]+1, i+1, r, cure)
		}
		s.cols[r] = i
		read = append(read, fmt.Sprintf("column %d as the %v", i+1, r))
	}
	if len(read) > 1 {
		l.warn("%s has no header: read %s", s.name, strings.Join(read, ", "))
	}
	return nil
}

// choosePlace keeps one way to place a row: by coordinates if there is a route
// and the user named no position, and otherwise by position.
func (l *loader) choosePlace(s *sheet, top []record) error {
	c := &s.cols
	isPair := func(r record) bool {
		_, single := parseQuantity(r.cell(c[rolePosition]))
		_, pair := parsePair(r.cell(c[rolePosition]).text)
		return pair && !single
	}
	if c[rolePoint] < 0 && slices.ContainsFunc(top, isPair) {
		c[rolePoint], c[rolePosition] = c[rolePosition], -1
	}
	hasPoint := c[rolePoint] >= 0 || c[roleLat] >= 0 && c[roleLon] >= 0
	s.onGlobe = hasPoint && (c[rolePosition] < 0 || l.route != nil && s.naming.headers[rolePosition] == "")
	switch {
	case s.onGlobe && l.route == nil:
		return errors.New("the rows have latitudes and longitudes, which need a line to lie along; give one with --route")
	case s.onGlobe && c[roleLat] >= 0 && c[roleLon] >= 0:
		c[rolePosition], c[rolePoint] = -1, -1
	case s.onGlobe:
		c[rolePosition], c[roleLat], c[roleLon] = -1, -1, -1
	case c[rolePosition] >= 0:
		c[rolePoint], c[roleLat], c[roleLon] = -1, -1, -1
	case c[roleLat] >= 0 || c[roleLon] >= 0:
		return fmt.Errorf("only one of lat and lon is among the columns %s; name the other with %s lat=HEADER or %s lon=HEADER",
			quoteAll(s.header), s.naming.flag, s.naming.flag)
	default:
		return fmt.Errorf("no position is among the columns %s; name it with %s position=HEADER", quoteAll(s.header), s.naming.flag)
	}
	return nil
}

// placeColumn returns the first column of a row's place.
func (s *sheet) placeColumn() int {
	return max(s.cols[rolePosition], s.cols[roleLat], s.cols[rolePoint])
}

// warnUnused names the columns that could fill a role that is still open, or
// that lost theirs to another column.
func (l *loader) warnUnused(s *sheet, top []record) {
	var fitting [roleCount][]string
	for i, h := range s.header {
		if slices.Contains(s.cols[:], i) {
			continue
		}
		r, _, known := recognise(h)
		if _, named := s.naming.headers[r]; known && r != roleName && s.cols[r] >= 0 && !named {
			l.warn("%s: the %v is taken from %s, not from %s; change that with %s",
				s.name, r, quote(s.header[s.cols[r]]), quote(h), s.naming.flag)
		} else if !known {
			for _, r := range likelyRoles(top, i) {
				fitting[r] = append(fitting[r], h)
			}
		}
	}
	for _, r := range s.naming.roles {
		if _, named := s.naming.headers[r]; fitting[r] != nil && s.cols[r] < 0 && !named {
			l.warn("%s: not used: %s; if that holds the %v, name it with %s %v=HEADER", s.name, quoteAll(fitting[r]), r, s.naming.flag, r)
		}
	}
}

// likelyRoles says whether the cells of a column look like weights, capacities or needs.
func likelyRoles(top []record, column int) []role {
	numbers, whole, words := 0, 0, map[string]bool{}
	for _, r := range top {
		c := r.cell(column)
		if _, ok := parseQuantity(c); ok {
			if numbers++; allDigits(c.text) {
				whole++
			}
		} else if c.text != "" && !isValue(c) {
			words[fold(c.text)] = true
		}
	}
	switch {
	case whole > numbers/2:
		return []role{roleWeight, roleCapacity}
	case numbers > 0:
		return []role{roleWeight}
	case len(words) > 0 && len(words) <= 10:
		return []role{roleNeeds}
	}
	return nil
}

// nextRow returns the next record below the header that is not blank.
func (s *sheet) nextRow(c cursor) (r record, ok bool, err error) {
	for {
		if r, err = c.next(); errors.Is(err, io.EOF) {
			return r, false, nil
		} else if err != nil || r.line >= s.start && r.width() > 0 {
			return r, err == nil, err
		}
	}
}
