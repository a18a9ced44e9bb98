package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/display"
	"github.com/truesite/truesite/internal/picture"
)

func (d *Decision) writeText(w io.Writer) error {
	t := newTerminal(w)
	if d.Description != "" {
		t.paragraph("", 0, d.Description)
		t.line("")
	}
	var rows [][]string
	for f, s := range d.Placement {
		rows = append(rows, []string{fmt.Sprintf("[%d]", f+1), d.Facilities[f], "at " + where(d.Dataset, s)})
	}
	t.table("lll", rows)
	t.line("")
	t.sketch(d.Scene)
	t.line("")
	t.sections(d.Sections()...)
	if d.PerAgent {
		t.line("")
		t.table("lrlrr", d.agentRows())
	}
	return t.Flush()
}

// agentRows returns a table of the agents for people to read, with its header.
func (d *Decision) agentRows() [][]string {
	rows := [][]string{{"Name", "Position", "Needs", "Weight", "Distance"}}
	for i, a := range d.Instance.Agents() {
		row := []string{agentName(d.Dataset, i), d.Axis.Position(a.Position),
			list(d.Needed(a.Need)), a.Weight.String(), d.Axis.Distance(axis.Rat(a.Cost(d.Placement)))}
		if d.Row(i).LeftOut {
			row[3], row[4] = "", "left out"
		}
		rows = append(rows, row)
	}
	return rows
}

// sketch draws the line in characters: the people, the sites and the optimum.
func (t terminal) sketch(s picture.Scene) {
	const indent, width = 16, columns - 18
	lo, hi := s.Extent()
	lanes := s.Lanes()
	bins, fullest := picture.Histograms(lanes, lo, hi, width)
	row := func(label string, cells []rune) {
		for runes := []rune(label); display.Columns(label) >= indent; {
			runes = runes[:len(runes)-1]
			label = string(runes) + "…"
		}
		t.line("%s%s", pad(label, indent), string(cells))
	}
	blank := func(fill rune) []rune { return slices.Repeat([]rune{fill}, width) }
	for l, lane := range lanes {
		cells := blank(' ')
		for i, w := range bins[l] {
			if w > 0 {
				cells[i] = []rune("▁▂▃▄▅▆▇█")[int(7*float64(w)/float64(fullest))]
			}
		}
		row(lane.Name, cells)
	}
	mark := func(cells []rune, p truesite.Placement) []rune {
		for f, site := range p {
			i, symbol := picture.Bin(site.Position, lo, hi, width), rune('1'+f)
			if '1' <= cells[i] && cells[i] <= '9' || cells[i] == '#' || f >= 9 {
				symbol = '#' // several facilities
			}
			cells[i] = symbol
		}
		return cells
	}
	line := blank('─')
	for _, site := range s.Instance.Sites() {
		line[picture.Bin(site.Position, lo, hi, width)] = '┼'
	}
	row("sites", mark(line, s.Placement))
	row("optimum", mark(blank(' '), s.Optimum))
	left, right := s.Axis.Tick(lo), s.Axis.Position(hi)
	row("", []rune(left+strings.Repeat(" ", max(width-len(left)-display.Columns(right), 1))+right))
}
