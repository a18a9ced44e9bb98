package input

import (
	"bytes"

	"github.com/truesite/truesite"
)

// A quickParser reads plain lines without allocating. A line is plain if it has
// exactly the header's cells, its numbers are bare digits with at most a decimal
// mark, its needs were seen in the survey, and it cannot be a totals row. For
// such a line the general reader gives the same agent, and says nothing.
type quickParser struct {
	separator byte
	columns   []quickColumn
	needs     []quickNeed
	stops     [256]bool // the bytes that end a cell
}

type quickColumn struct {
	role     role // roleCount if it has none
	mark     byte
	labelled bool // whether it could mark a row as totals or a comment
	end      byte // what follows it
}

type quickNeed struct {
	text string
	need truesite.Need
}

// A run is a stretch of plain lines.
type run struct {
	agents                   []truesite.Agent
	bytes, lines, weightless int
	position                 truesite.Position // the sums of the agents'
	weight                   truesite.Weight
}

// quickParser returns a parser for the sheet, or nil if its lines are not plain.
func (a *agentReader) quickParser() *quickParser {
	_, isText := a.cursor.(*scanner)
	if !isText || a.separator == ' ' || a.loader.KeepRows || a.onGlobe || a.frame.IsTime() ||
		a.survey.first.kind == "" || !a.bareOK || a.bare != a.frame.Unit {
		return nil
	}
	q := &quickParser{separator: a.separator, columns: make([]quickColumn, len(a.header))}
	q.stops[a.separator], q.stops['\n'], q.stops['\r'] = true, true, true
	for i := range q.columns {
		q.columns[i] = quickColumn{role: roleCount, labelled: i == 0 || i == a.cols[roleName], end: a.separator}
	}
	q.columns[len(q.columns)-1].end = '\n'
	for _, r := range []role{roleName, rolePosition, roleNeeds, roleWeight} {
		if i := a.cols[r]; i >= 0 {
			if q.columns[i].role != roleCount {
				return nil
			}
			q.columns[i].role, q.columns[i].mark = r, a.marks[r]
		}
	}
	texts := append([]string(nil), a.facilities[:min(len(a.facilities), 2)]...)
	for _, c := range a.survey.needs {
		texts = append(texts, c.text)
	}
	if len(a.facilities) == 2 {
		texts = append(texts, "both", "all")
	}
	for _, text := range texts {
		if need, err := a.facilities.need(text); err == nil {
			q.needs = append(q.needs, quickNeed{text, need})
		}
	}
	return q
}

// parse fills r from the lines that start before limit. The text ends with a line feed.
func (q *quickParser) parse(r *run, text []byte, limit int) {
	*r = run{agents: r.agents[:0]}
	for limit = min(limit, len(text)); r.bytes < limit; r.lines++ {
		agent, next := q.line(text, r.bytes)
		if next < 0 || agent.Weight > truesite.MaxWeight-r.weight {
			return
		}
		r.agents, r.bytes = append(r.agents, agent), next
		r.position += agent.Position
		r.weight += agent.Weight
		if agent.Weight == 0 {
			r.weightless++
		}
	}
}

// line reads the line at i, and returns the index of the next, or -1 if it is not plain.
func (q *quickParser) line(text []byte, i int) (agent truesite.Agent, next int) {
	agent.Weight = truesite.Person
	for _, c := range q.columns {
		quoted := text[i] == '"'
		if quoted {
			i++
		}
		switch c.role {
		case rolePosition:
			sign := int64(1)
			if text[i] == '-' {
				sign, i = -1, i+1
			}
			var n int64
			n, i = q.number(text, i, c.mark, 9, quoted)
			agent.Position = truesite.Position(sign * n)
		case roleWeight:
			var n int64
			n, i = q.number(text, i, c.mark, 6, quoted)
			agent.Weight = truesite.Weight(n)
		default:
			start := i
			if i = q.cellEnd(text, i, quoted); !q.plain(c, text[start:i], quoted, &agent) {
				return agent, -1
			}
		}
		if i < 0 || quoted && text[i] != '"' {
			return agent, -1
		}
		if quoted {
			i++
		}
		if text[i] == '\r' && c.end == '\n' {
			i++
		}
		if text[i] != c.end {
			return agent, -1
		}
		i++
	}
	return agent, i
}

var powersOfTen = [...]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

// number reads up to nine digits and perhaps a fraction, scaled to the given
// decimals. It returns the index after them, or -1.
func (q *quickParser) number(text []byte, i int, mark byte, decimals int, quoted bool) (n int64, end int) {
	start := i
	for ; text[i]-'0' < 10; i++ {
		n = n*10 + int64(text[i]-'0')
	}
	if i == start || i-start > 9 {
		return 0, -1
	}
	if text[i] == mark && mark != 0 && (quoted || mark != q.separator) {
		start = i + 1
		for i++; text[i]-'0' < 10; i++ {
			n = n*10 + int64(text[i]-'0')
		}
		if decimals -= i - start; decimals < 0 {
			return 0, -1
		}
	}
	return n * powersOfTen[decimals], i
}

func (q *quickParser) cellEnd(text []byte, i int, quoted bool) int {
	if quoted {
		return i + bytes.IndexAny(text[i:], "\"\r\n")
	}
	for !q.stops[text[i]] {
		i++
	}
	return i
}

// plain reports whether a cell of text is plain, and takes the need from it.
func (q *quickParser) plain(c quickColumn, cell []byte, quoted bool, agent *truesite.Agent) bool {
	if c.labelled && mayMarkTotals(cell) {
		return false
	}
	if c.role != roleNeeds {
		// A space could hide an opening quote.
		return len(cell) < maxCell && (quoted || len(cell) == 0 || cell[0] != ' ')
	}
	for _, n := range q.needs {
		if n.text == string(cell) {
			agent.Need = n.need
			return true
		}
	}
	return false
}

// mayMarkTotals reports whether a name could be blank, or a word such as "Total".
func mayMarkTotals(cell []byte) bool {
	visible := func(b byte) bool { return ' ' < b && b < 0x80 }
	if len(cell) > longestLabel && visible(cell[0]) && visible(cell[len(cell)-1]) {
		return false
	}
	text := trim(string(cell))
	return text == "" || isTotalsLabel(text)
}
