package picture

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/dataset"
)

const (
	mostDots   = 80 // of more agents, a histogram is drawn
	mostLanes  = 7  // all the sets of needs among three facilities
	laneHeight = 44
	barWidth   = 9 // the least, in pixels
)

// A needLane is a strip of the picture, for the agents who have the same needs.
type needLane struct {
	name, colour string
	handle       string // the value of data-lane
	weight       truesite.Weight
	members      []member
}

type member struct {
	position truesite.Position
	weight   truesite.Weight
	agent    int
}

// lanes returns a lane for each set of needs that somebody has, or if those are
// many, one for everybody.
func (s Scene) lanes() []needLane {
	members := map[general.Set][]member{}
	for i := range s.Len() {
		if a := s.Agent(i); a.Weight > 0 {
			needs := dataset.Normal(a.Needs, len(s.Facilities))
			m := member{position: a.Place.Position(), weight: a.Weight, agent: i}
			members[needs] = append(members[needs], m)
		}
	}
	sets := slices.SortedFunc(maps.Keys(members), func(a, b general.Set) int {
		return cmp.Or(cmp.Compare(len(s.Names(a)), len(s.Names(b))), cmp.Compare(a, b))
	})
	var lanes []needLane
	for _, needs := range sets {
		handle := strconv.FormatUint(uint64(needs), 10)
		lane := needLane{colour: slate, handle: handle, members: members[needs]}
		switch {
		case needs == 0 && len(sets) == 1:
			lane.name = "People"
		case needs == 0 && len(s.Facilities) == 2:
			lane.name = "Need both"
		case needs == 0:
			lane.name = "Need all"
		case needs.Len() == 1:
			f := slices.Collect(needs.All())[0]
			lane.name, lane.colour = "Need "+s.Facilities[f]+" only", Colour(f)
		default:
			lane.name = "Need " + strings.Join(s.Names(needs), " + ")
		}
		lanes = append(lanes, lane)
	}
	if len(lanes) > mostLanes {
		everybody := needLane{name: "People", colour: slate, handle: "any"}
		for _, lane := range lanes {
			everybody.members = append(everybody.members, lane.members...)
		}
		lanes = []needLane{everybody}
	}
	for i, lane := range lanes {
		for _, m := range lane.members {
			lanes[i].weight += m.weight
		}
	}
	return lanes
}

func (d *lineDrawing) laneTitle(lane needLane) {
	st := style{size: 12, colour: lane.colour, bold: true}
	count := " (" + People(lane.weight) + ")"
	d.text(4, d.y+15, st.fit(lane.name, d.frame.Width-st.measure(count)-8)+count, st)
	d.y += 18
}

// people draws the lanes with each person where she is: as dots if they are few,
// or else in narrow bars, all to one scale.
func (d *lineDrawing) people(lanes []needLane) {
	var agents int
	var heaviest, fullest truesite.Weight
	bars := make([][]bar, len(lanes))
	for i, lane := range lanes {
		agents += len(lane.members)
		for _, m := range lane.members {
			heaviest = max(heaviest, m.weight)
		}
		bars[i] = d.narrowBars(lane)
		fullest = max(fullest, tallest(bars[i]))
	}
	for i, lane := range lanes {
		d.laneTitle(lane)
		if d.frame.Handles {
			d.add(`<rect data-lane="%v" y="%v" width="%v" height="%v" fill="none" pointer-events="all"/>`,
				lane.handle, d.y, d.frame.Width, laneHeight)
		}
		if agents <= mostDots {
			d.dots(lane, heaviest)
		} else {
			d.histogram(bars[i], fullest, lane.colour)
			d.selected(lane)
		}
		d.y += laneHeight
	}
}

// dots gives each agent an area by her weight, and draws the small over the large.
func (d *lineDrawing) dots(lane needLane, heaviest truesite.Weight) {
	middle := d.y + laneHeight/2
	d.line(0, middle, d.frame.Width, middle, wash, 2)
	slices.SortStableFunc(lane.members, func(a, b member) int {
		return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.position, b.position))
	})
	largest := min(d.frame.Width/40, 17)
	if heaviest == truesite.Person {
		largest = 7
	}
	// Those at one position are fanned out, so that each shows.
	shifts := [...]float64{0, -5, 5, -10, 10, -15, 15}
	before := map[truesite.Position]int{}
	for _, m := range lane.members {
		shift := shifts[before[m.position]%len(shifts)]
		before[m.position]++
		radius := max(largest*math.Sqrt(float64(m.weight)/float64(heaviest)), 3)
		d.dot(m, middle+shift, radius, lane.colour)
	}
}

func (d *lineDrawing) dot(m member, y, radius float64, colour string) {
	x := d.frame.X(m.position)
	if d.frame.Handles {
		d.add(`<g data-agent="%v"><circle cx="%v" cy="%v" r="%v" fill="none" pointer-events="all"/>`,
			m.agent, x, y, max(radius+3, 10))
		defer d.add(`</g>`)
	}
	d.add(`<circle cx="%v" cy="%v" r="%v" fill="%v" fill-opacity="0.75" stroke="#fff"/>`,
		x, y, radius, colour)
}

// selected draws the selected agent, if she is in a lane.
func (d *lineDrawing) selected(lane needLane) {
	i := slices.IndexFunc(lane.members, func(m member) bool { return m.agent == d.frame.Selected })
	if d.frame.Handles && i >= 0 {
		d.dot(lane.members[i], d.y+laneHeight/2, 8, lane.colour)
	}
}

// A bar of a histogram spans the pixels from left to right.
type bar struct {
	left, right float64
	weight      truesite.Weight
}

func tallest(bars []bar) (w truesite.Weight) {
	for _, b := range bars {
		w = max(w, b.weight)
	}
	return w
}

func (d *lineDrawing) narrowBars(lane needLane) []bar {
	room := d.frame.Width - 2*Margin
	bars := make([]bar, int(room/barWidth))
	step := room / float64(len(bars))
	for i := range bars {
		bars[i] = bar{left: Margin + float64(i)*step, right: Margin + float64(i+1)*step}
	}
	for _, m := range lane.members {
		if d.frame.Low <= m.position && m.position <= d.frame.High {
			i := int((d.frame.X(m.position) - Margin) / step)
			bars[min(i, len(bars)-1)].weight += m.weight
		}
	}
	return bars
}

func (d *lineDrawing) histogram(bars []bar, fullest truesite.Weight, colour string) {
	base := d.y + laneHeight - 2
	d.add(`<g pointer-events="none">`)
	for _, b := range bars {
		if b.weight > 0 {
			h := max((laneHeight-6)*float64(b.weight)/float64(fullest), 1.5)
			d.rect(b.left+0.5, base-h, max(b.right-b.left-1, 1), h, colour)
		}
	}
	d.line(0, base+0.5, d.frame.Width, base+0.5, hairline, 1)
	d.add(`</g>`)
}
