package input

import (
	"cmp"
	"strings"

	"github.com/truesite/truesite"
)

// A quickParser reads plain lines without allocating. A line is plain if it has
// exactly the header's cells, its numbers are bare digits with at most a decimal
// mark, its needs were seen in the survey, and it cannot be a totals row. For
// such a line the general reader gives the same agent, and says nothing.
type quickParser struct {
	separator byte
	columns   []quickColumn
	needs     [256]quickNeed // a hash table, at most a quarter full
}

type quickColumn struct {
	role             role // roleCount if it has none
	decimals         int  // 0 unless it holds numbers
	mark, quotedMark byte // the decimal mark, as far as it can stand outside and inside quotes
	labelled         bool // whether it could mark a row as totals or a comment
	end              byte // what follows it
}

type quickNeed struct {
	text string
	need truesite.Need
	head word // the start of the text
	bare int  // one more than its length, if head alone can stand for it in a line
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
	for i := range q.columns {
		q.columns[i] = quickColumn{role: roleCount, labelled: i == 0 || i == a.cols[roleName], end: a.separator}
	}
	q.columns[len(q.columns)-1].end = '\n'
	for _, r := range []role{roleName, rolePosition, roleNeeds, roleWeight} {
		if i := a.cols[r]; i >= 0 {
			if q.columns[i].role != roleCount {
				return nil
			}
			c := &q.columns[i]
			c.role, c.decimals = r, map[role]int{rolePosition: 9, roleWeight: 6}[r]
			if c.mark, c.quotedMark = cmp.Or(a.marks[r], notInText), cmp.Or(a.marks[r], notInText); c.mark == a.separator {
				c.mark = notInText
			}
		}
	}
	texts := append([]string(nil), a.facilities[:min(len(a.facilities), 2)]...)
	for _, c := range a.survey.needs {
		texts = append(texts, c.text)
	}
	if len(a.facilities) == 2 {
		texts = append(texts, "both", "all")
	}
	for _, text := range texts[:min(len(texts), len(q.needs)/4)] {
		if need, err := a.facilities.need(text); err == nil {
			cell := append([]byte(text), make([]byte, wordSize)...)[:len(text)]
			n := quickNeed{text: text, need: need, head: wordAt(cell, 0).prefix(len(cell))}
			if !strings.ContainsAny(text, "\"\n") && !mayMarkTotals(cell) {
				n.bare = len(text) + 1
			}
			*q.need(cell) = n
		}
	}
	return q
}

func slot(head word, length int) uint8 {
	return uint8((head + word(length)) * 0x9e3779b97f4a7c15 >> 56)
}

// need returns the entry of a cell, or the empty one where it would go.
func (q *quickParser) need(cell []byte) *quickNeed {
	head := wordAt(cell, 0).prefix(len(cell))
	for i := slot(head, len(cell)); ; i++ {
		n := &q.needs[i]
		if n.head == head && len(n.text) == len(cell) && (len(cell) <= wordSize || n.text == string(cell)) || n.text == "" {
			return n
		}
	}
}

// parse fills r from the lines that start before limit. The text ends with a
// line feed, and has the capacity for a word more.
func (q *quickParser) parse(r *run, text []byte, limit int) {
	*r = run{agents: r.agents[:0]}
	values := [roleCount + 1]int64{roleWeight: int64(truesite.Person)}
	for limit = min(limit, len(text)); r.bytes < limit; r.lines++ {
		i := r.bytes
		for k := range q.columns {
			c := &q.columns[k]
			if c.decimals > 0 {
				values[c.role], i = c.number(text, i)
			} else {
				values[c.role], i = q.text(c, text, i)
			}
			if i < 0 {
				return
			}
		}
		agent := truesite.Agent{Position: truesite.Position(values[rolePosition]),
			Need: truesite.Need(values[roleNeeds]), Weight: truesite.Weight(values[roleWeight])}
		if agent.Weight > truesite.MaxWeight-r.weight {
			return
		}
		r.agents, r.bytes = append(r.agents, agent), i
		r.position += agent.Position
		r.weight += agent.Weight
		if agent.Weight == 0 {
			r.weightless++
		}
	}
}

var powersOfTen = [16]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

// number reads up to nine digits and perhaps a fraction, scaled to the column's
// decimals. It returns the index of the next cell, or -1.
func (c *quickColumn) number(text []byte, i int) (n int64, next int) {
	start, decimals := i, c.decimals
	for ; text[i]-'0' < 10; i++ {
		n = n*10 + int64(text[i]-'0')
	}
	if uint(i-start-1) >= 9 {
		return c.dressedNumber(text, start)
	}
	if text[i] == c.mark {
		start = i + 1
		for i++; text[i]-'0' < 10; i++ {
			n = n*10 + int64(text[i]-'0')
		}
		if decimals -= i - start; decimals < 0 {
			return 0, -1
		}
	}
	return n * powersOfTen[decimals&15], c.next(text, i)
}

// dressedNumber reads a number in quotes, or a negative position.
func (c *quickColumn) dressedNumber(text []byte, i int) (n int64, next int) {
	switch {
	case text[i] == '-' && c.role == rolePosition && isDigit(text[i+1]):
		n, next = c.number(text, i+1)
		return -n, next
	case text[i] == '"' && c.end != '"':
		inner := quickColumn{role: c.role, decimals: c.decimals, mark: c.quotedMark, end: '"'}
		if n, next = inner.number(text, i+1); next >= 0 {
			return n, c.next(text, next)
		}
	}
	return 0, -1
}

// next returns the index of the next cell if this one ends at i, or else -1.
func (c *quickColumn) next(text []byte, i int) int {
	switch {
	case text[i] == c.end:
		return i + 1
	case text[i] == '\r' && c.end == '\n' && text[i+1] == '\n':
		return i + 2
	}
	return -1
}

// text reads a cell that is not a number, and returns its need if it has one.
func (q *quickParser) text(c *quickColumn, text []byte, i int) (need int64, next int) {
	if c.role == roleNeeds { // most are short, and known at a glance
		w := wordAt(text, i)
		length := (w.matches(c.end) | w.matches('\r')).before()
		if n := &q.needs[slot(w.prefix(length), length)]; n.head == w.prefix(length) && n.bare == length+1 {
			return int64(n.need), c.next(text, i+length)
		}
	}
	end, quotes := q.separator, 0
	if text[i] == '"' {
		end, quotes = '"', 1
	}
	cell := text[i+quotes : cellEnd(text, i+quotes, end)]
	i += quotes + len(cell)
	if quotes > 0 && text[i] != '"' || c.labelled && mayMarkTotals(cell) {
		return 0, -1
	}
	if c.role == roleNeeds {
		n := q.need(cell)
		if need = int64(n.need); n.text == "" {
			return 0, -1
		}
	} else if len(cell) >= maxCell || quotes == 0 && len(cell) > 0 && cell[0] == ' ' { // a space could hide an opening quote
		return 0, -1
	}
	return need, c.next(text, i+quotes)
}

// labelStarts has the first two letters of each word for totals, in either case.
var labelStarts = func() (starts [32][32]bool) {
	for _, label := range totalsLabels {
		starts[label[0]&31][label[1]&31] = true
	}
	return starts
}()

// mayMarkTotals reports whether a name could be blank, or a word such as "Total".
func mayMarkTotals(cell []byte) bool {
	visible := func(b byte) bool { return ' ' < b && b < 0x80 }
	if len(cell) > 1 && visible(cell[0]) && visible(cell[len(cell)-1]) && !labelStarts[cell[0]&31][cell[1]&31] {
		return false
	}
	text := trim(string(cell))
	return text == "" || isTotalsLabel(text)
}
