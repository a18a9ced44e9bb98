package picture

import (
	"math"
	"slices"
)

// A box is an upright rectangle. Its top is its least y.
type box struct{ left, top, right, bottom float64 }

// noBox holds no point, and grows to hold those that it is given.
var noBox = box{left: math.Inf(1), top: math.Inf(1), right: math.Inf(-1), bottom: math.Inf(-1)}

func around(p point, halfWidth, halfHeight float64) box {
	return box{
		left: p.x - halfWidth, right: p.x + halfWidth,
		top: p.y - halfHeight, bottom: p.y + halfHeight,
	}
}

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }
func (b box) span() float64   { return max(b.width(), b.height()) }
func (b box) middle() point   { return point{x: (b.left + b.right) / 2, y: (b.top + b.bottom) / 2} }

func (b box) union(c box) box {
	return box{
		left: min(b.left, c.left), right: max(b.right, c.right),
		top: min(b.top, c.top), bottom: max(b.bottom, c.bottom),
	}
}

func (b box) with(p point) box { return b.union(around(p, 0, 0)) }

func (b box) meets(c box) bool {
	return b.left < c.right && c.left < b.right && b.top < c.bottom && c.top < b.bottom
}

func (b box) holds(c box) bool {
	return b.left <= c.left && c.right <= b.right && b.top <= c.top && c.bottom <= b.bottom
}

// nearest returns the point of the box that is nearest to p.
func (b box) nearest(p point) point {
	return point{x: min(max(p.x, b.left), b.right), y: min(max(p.y, b.top), b.bottom)}
}

// A layout keeps labels apart, and inside a frame.
type layout struct {
	frame box
	taken []box
}

func (l *layout) take(b box) { l.taken = append(l.taken, b) }

func (l *layout) free(b box) bool {
	return l.frame.holds(b) && !slices.ContainsFunc(l.taken, b.meets)
}

// claim takes a box if it is free.
func (l *layout) claim(b box) bool {
	free := l.free(b)
	if free {
		l.take(b)
	}
	return free
}

// labelRows lays labels in rows along a line.
type labelRows struct {
	layout
	used int // how many rows have a label
}

func newLabelRows(width float64, rows int) *labelRows {
	frame := box{left: math.Inf(-1), right: width + labelGap, bottom: float64(rows)}
	return &labelRows{layout: layout{frame: frame}}
}

// labelGap is the room on both sides of a label in a row.
const labelGap = 5

// put finds the first row with room for a label of width w near x, and returns
// the label's middle. The stem from x to that row must cross no other label.
func (l *labelRows) put(x, w float64) (middle float64, row int, ok bool) {
	middle = min(max(x, w/2+2), l.frame.right-labelGap-w/2-2)
	for row := range int(l.frame.bottom) {
		label := around(point{x: middle, y: float64(row) + 0.5}, w/2+labelGap, 0.5)
		stem := box{left: x - 1, right: x + 1, bottom: float64(row)}
		if l.free(label) && l.free(stem) {
			l.take(label)
			l.take(stem)
			l.used = max(l.used, row+1)
			return middle, row, true
		}
	}
	return 0, 0, false
}

// spread moves labels of the given widths apart, as little as it must, so that
// they fit side by side. The wanted middles are in order.
func spread(wanted, widths []float64, room float64) []float64 {
	const (
		gap    = 6
		rounds = 200 // each halves what two neighbours still overlap
	)
	middles := slices.Clone(wanted)
	for range rounds {
		for i := range middles {
			middles[i] = min(max(middles[i], widths[i]/2+2), room-widths[i]/2-2)
			if i > 0 {
				overlap := max((widths[i-1]+widths[i])/2+gap-(middles[i]-middles[i-1]), 0)
				middles[i-1] -= overlap / 2
				middles[i] += overlap / 2
			}
		}
	}
	return middles
}

// A density records where lines run, so that labels can keep off them.
type density struct {
	columns int
	crossed []bool
}

// densityCell is the side of a density's cells, in pixels.
const densityCell = 4

func newDensity(width, height float64) *density {
	columns := int(width/densityCell) + 1
	return &density{columns: columns, crossed: make([]bool, columns*(int(height/densityCell)+1))}
}

// add records a segment, which lies inside the frame.
func (d *density) add(from, to point) {
	parts := math.Ceil(from.distance(to) / densityCell)
	for part := 0.5; part < parts; part++ {
		p := from.toward(to, part/parts)
		d.crossed[int(p.y/densityCell)*d.columns+int(p.x/densityCell)] = true
	}
}

// in counts the cells that lines cross in a box, which lies inside the frame.
func (d *density) in(b box) (cells int) {
	for row := int(b.top / densityCell); row <= int(b.bottom/densityCell); row++ {
		for column := int(b.left / densityCell); column <= int(b.right/densityCell); column++ {
			if d.crossed[row*d.columns+column] {
				cells++
			}
		}
	}
	return cells
}
