package report

import (
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/display"
	"github.com/truesite/truesite/internal/picture"
	"github.com/truesite/truesite/internal/report/prose"
)

// The columns of a sketch: a label, and the line with a margin after it.
const (
	sketchIndent = 16
	sketchWidth  = prose.Width - sketchIndent - 2
)

var bars = []rune("▁▂▃▄▅▆▇█")

// Sketch draws a result in the paper's model in characters: the people, the
// sites and the optimum.
func Sketch(t prose.Terminal, r *decision.Result) {
	s := picture.OnLine(r)
	lo, hi := s.Extent()
	column := func(x truesite.Position) int { return picture.Bin(x, lo, hi, sketchWidth) }

	lanes := s.Lanes()
	bins, fullest := picture.Histograms(lanes, lo, hi, sketchWidth)
	for l, lane := range lanes {
		cells := filled(' ')
		for i, w := range bins[l] {
			if w > 0 {
				cells[i] = bars[int(float64(len(bars)-1)*float64(w)/float64(fullest))]
			}
		}
		sketchRow(t, lane.Name, string(cells))
	}

	line := filled('─')
	for _, site := range r.Data.Sites {
		line[column(site.Place.Position())] = '┼'
	}
	sketchRow(t, "sites", marked(line, s.Placement, column))
	sketchRow(t, "optimum", marked(filled(' '), s.Optimum, column))

	left, right := r.Data.Axis.Tick(lo), r.Data.Axis.Position(hi)
	gap := max(sketchWidth-len(left)-display.Columns(right), 1)
	sketchRow(t, "", left+strings.Repeat(" ", gap)+right)
}

func filled(with rune) []rune { return slices.Repeat([]rune{with}, sketchWidth) }

// marked writes the number of each facility into its column, or # for several.
func marked(cells []rune, p truesite.Placement, column func(truesite.Position) int) string {
	for f, site := range p {
		i, symbol := column(site.Position), rune('1'+f)
		taken := '1' <= cells[i] && cells[i] <= '9' || cells[i] == '#'
		if taken || symbol > '9' {
			symbol = '#'
		}
		cells[i] = symbol
	}
	return string(cells)
}

func sketchRow(t prose.Terminal, label, cells string) {
	for runes := []rune(label); display.Columns(label) >= sketchIndent; {
		runes = runes[:len(runes)-1]
		label = string(runes) + "…"
	}
	t.Line("%s%s", prose.Pad(label, sketchIndent), cells)
}
