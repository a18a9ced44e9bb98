package picture

import (
	"maps"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// A binning counts the people of each lane in stretches of one round length. It
// holds only the bins that may be shown, each under the position at which it starts.
type binning struct {
	length        truesite.Position
	lanes         []map[truesite.Position]truesite.Weight
	shown, hidden truesite.Weight
}

func countBins(lanes []needLane, length truesite.Position) binning {
	b := binning{length: length}
	for _, lane := range lanes {
		counts := map[truesite.Position]*count[truesite.Position]{}
		for _, m := range lane.members {
			start := m.position - (m.position%length+length)%length
			c := counts[start]
			if c == nil {
				c = new(count[truesite.Position])
				counts[start] = c
			}
			c.add(m.position, m.weight)
		}
		bins := map[truesite.Position]truesite.Weight{}
		for start, c := range counts {
			if c.mayBeShown() {
				bins[start] = c.weight
				b.shown += c.weight
			} else {
				b.hidden += c.weight
			}
		}
		b.lanes = append(b.lanes, bins)
	}
	return b
}

// extend returns a frame that also holds the bins.
func (b binning) extend(f Frame) Frame {
	for _, bins := range b.lanes {
		for start := range bins {
			f = f.with(start).with(start + b.length)
		}
	}
	return f.widened()
}

// newBinning is to a line what [newGrid] is to a map. The frames hold the sites, and
// all that there is.
func newBinning(lanes []needLane, a axis.Axis, sites, all Frame) binning {
	for {
		b := finestBinning(lanes, a, all)
		seen := b.extend(sites)
		if b.shown == 0 || seen.High-seen.Low >= (all.High-all.Low)/2 {
			return b
		}
		all = seen
	}
}

// finestBinning returns the shortest bins that show most of the people in a frame.
func finestBinning(lanes []needLane, a axis.Axis, f Frame) binning {
	var b binning
	for n := mostCells; n >= fewestCells; n-- {
		length := max((f.High-f.Low)/truesite.Position(n), 1)
		if ticks := a.Ticks(f.Low, f.High, n); len(ticks) > 1 {
			length = ticks[1] - ticks[0]
		} else if b.length > 0 {
			break
		}
		if a.Surveyed {
			length = max(length, smallestCellMetres*truesite.Unit/1000)
		}
		if length == b.length {
			continue
		}
		b = countBins(lanes, length)
		if mostAreShown(b.shown, b.hidden) {
			break
		}
	}
	return b
}

// binnedPeople draws the lanes in aggregate, and narrows the frame to the sites and
// the bins, so that its ends are nobody's position.
func (d *lineDrawing) binnedPeople(lanes []needLane) {
	sites := d.siteSpan(d.frame.Width)
	b := newBinning(lanes, d.Axis, sites, d.frame)
	d.frame = b.extend(sites)
	var fullest truesite.Weight
	for _, bins := range b.lanes {
		for _, w := range bins {
			fullest = max(fullest, w)
		}
	}

	for i, lane := range lanes {
		d.laneTitle(lane)
		var bars []bar
		for _, start := range slices.Sorted(maps.Keys(b.lanes[i])) {
			left, right := d.frame.X(start), d.frame.X(start+b.length)
			bars = append(bars, bar{left: left, right: right, weight: b.lanes[i][start]})
		}
		if bars != nil {
			d.histogram(bars, fullest, lane.colour)
			d.y += laneHeight
		}
	}
	if b.shown > 0 {
		d.note = "Each bar counts the people in a stretch of " + d.Axis.Distance(axis.Rat(b.length)) +
			"; the tallest has " + People(fullest) + ". "
	}
	if b.hidden > 0 {
		d.note += hiddenNote(b.shown, b.hidden)
	}
}
