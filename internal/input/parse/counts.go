package parse

import (
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
)

// counts sum up some agents.
type counts struct {
	rows, weightless int
	weight           truesite.Weight // it stops just past the limit
	partial          int             // the rows with weight that do not need everything

	everything dataset.Demand
	facilities [general.MaxFacilities]dataset.Demand // beside those who need everything
}

// count sums up a batch with k facilities, and takes the weight of those who are left out.
func (b *agentBatch) count(k int) {
	c := &b.counts
	*c = counts{rows: len(b.rows)}
	for _, weight := range b.weights {
		if weight == 0 {
			c.weightless++
		}
	}
	if b.places.stats.leftOut > 0 {
		b.leaveOut()
	}
	// With few facilities, each set has a counter, which spares a branch for each need.
	const fewFacilities = 8
	var bySet [1 << fewFacilities]dataset.Demand
	for i := range b.rows {
		weight, set := b.weight(i), general.Set(0)
		if len(b.needs.sets) > 0 {
			set = b.needs.sets[i]
		}
		c.weight = min(c.weight+weight, truesite.MaxWeight+1)
		switch {
		case weight == 0:
		case k <= fewFacilities:
			bySet[uint8(set)].Rows++
			bySet[uint8(set)].Weight += weight
		default:
			c.addDemand(set, dataset.Demand{Rows: 1, Weight: weight})
		}
	}
	for set, demand := range bySet {
		if demand.Rows > 0 {
			c.addDemand(general.Set(set), demand)
		}
	}
}

// leaveOut gives weight 0 to the rows beyond the offset. So each keeps its index,
// and has no effect.
func (b *agentBatch) leaveOut() {
	if len(b.weights) == 0 {
		b.weights = slices.Repeat([]truesite.Weight{truesite.Person}, len(b.rows))
	}
	for i, isOut := range b.places.leftOut {
		if isOut && b.weights[i] == 0 {
			b.counts.weightless--
		}
		if isOut {
			b.weights[i] = 0
		}
	}
}

func (c *counts) addDemand(set general.Set, d dataset.Demand) {
	if set == 0 {
		c.everything = plus(c.everything, d)
		return
	}
	c.partial += d.Rows
	for f := range set.All() {
		c.facilities[f] = plus(c.facilities[f], d)
	}
}

func plus(a, b dataset.Demand) dataset.Demand {
	return dataset.Demand{Rows: a.Rows + b.Rows, Weight: a.Weight + b.Weight}
}

func (c *counts) add(later *counts) {
	c.rows += later.rows
	c.weightless += later.weightless
	c.weight += later.weight
	c.partial += later.partial
	c.everything = plus(c.everything, later.everything)
	for f, d := range later.facilities {
		c.facilities[f] = plus(c.facilities[f], d)
	}
}

// demand returns the demand for each of k facilities.
func (c *counts) demand(k int) []dataset.Demand {
	demand := slices.Repeat([]dataset.Demand{c.everything}, k)
	for f := range min(k, general.MaxFacilities) {
		demand[f] = plus(demand[f], c.facilities[f])
	}
	return demand
}

// checkedRows is how many rows are searched for a name that reports twice. To keep
// more names would take longer than all the rest of the reading.
const checkedRows = 100_000

// A nameCheck looks for names that report twice.
type nameCheck struct {
	lines map[string]int // of each folded name

	repeats          int
	name             string // the first that repeats
	line, secondLine int
}

// check goes through a batch that follows so many rows.
func (c *nameCheck) check(b *agentBatch, before int) {
	if c.lines == nil {
		c.lines = map[string]int{}
	}
	for i := range min(len(b.rows), checkedRows-before) {
		name := b.block.Name(i)
		if name == "" || b.weight(i) == 0 {
			continue
		}
		key := format.Fold(name)
		first, twice := c.lines[key]
		if !twice {
			c.lines[key] = b.rows[i].Line
			continue
		}
		if c.repeats == 0 {
			c.name, c.line, c.secondLine = name, first, b.rows[i].Line
		}
		c.repeats++
	}
}

func (c *nameCheck) report(s *sheet.Sheet, rows int, j *journal.Journal) {
	if c.repeats > 0 {
		text := func(name string) string {
			return fmt.Sprintf("%s: %s is also on %s %d: one name reports twice, "+
				"and both rows count; delete one if it is the same person%s",
				s.Source.At(c.secondLine), name, s.Source.RowWord, c.line, journal.TimesInAll(c.repeats))
		}
		j.WarnOfPerson(text(format.Quote(c.name)), text("a name"))
	}
	if rows > checkedRows && len(c.lines) > 0 {
		j.Warnf("%s: only the first %d rows were checked for a name that reports twice", s.Name,
			checkedRows)
	}
}

// warnOfFewStrengths points out the odd number among ticks, which a person may have
// written for herself.
func warnOfFewStrengths(s *sheet.Sheet, list *AgentList, j *journal.Journal) {
	const few = 10 // one row in so many
	var rows []int
	before := 0
	for _, b := range list.Agents.Blocks() {
		for i, strengths := range b.Strengths {
			if strengths != nil {
				rows = append(rows, before+i)
			}
		}
		before += b.Len
	}
	if s.Needs.Ticks != nil && rows != nil && few*len(rows) <= before {
		j.Warnf("%s: a strength stands where the other rows have only ticks, "+
			"and multiplies the row's votes and cost", s.ListRows(rows))
	}
}
