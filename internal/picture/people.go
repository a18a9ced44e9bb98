package picture

import (
	"cmp"
	"math"
	"slices"

	"github.com/truesite/truesite"
)

// maxDots is the most agents that are drawn one by one.
const maxDots = 80

const laneHeight = 44

// people draws a lane for each need, all to one scale.
func (d *drawing) people() {
	lanes := d.Lanes()
	bins, fullest := Histograms(lanes, d.frame.Low, d.frame.High, int((d.frame.Width-2*Margin)/9))
	few := d.few()
	for i, lane := range lanes {
		d.y += 15
		name := "Need " + lane.Name
		if len(lanes) == 1 && lane.Need == truesite.All {
			name = "People"
		}
		st, count := style{size: 12, colour: colour(lane.Need), bold: true}, " ("+People(lane.Weight())+")"
		d.text(4, d.y, st.fit(name, d.frame.Width-st.measure(count)-8)+count, st)
		d.y += 3
		if d.frame.Handles {
			d.add(`<rect data-lane="%v" y="%v" width="%v" height="%v" fill="none" pointer-events="all"/>`,
				int(lane.Need), d.y, d.frame.Width, laneHeight)
		}
		if few {
			d.dots(lane)
		} else {
			d.histogram(lane, bins[i], fullest)
		}
		d.y += laneHeight
	}
}

func (d *drawing) few() bool {
	n := 0
	for _, a := range d.Instance.Agents() {
		if n += int(min(a.Weight, 1)); n > maxDots {
			return false
		}
	}
	return true
}

// dots gives each agent an area by her weight, and draws the small over the large.
func (d *drawing) dots(lane Lane) {
	d.line(0, d.y+laneHeight/2, d.frame.Width, d.y+laneHeight/2, wash, 2)
	var members []int
	var heaviest truesite.Weight
	for i, a := range d.Instance.Agents() {
		if heaviest = max(heaviest, a.Weight); a.Need == lane.Need && a.Weight > 0 {
			members = append(members, i)
		}
	}
	slices.SortStableFunc(members, func(i, j int) int {
		a, b := d.Instance.Agent(i), d.Instance.Agent(j)
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Position, b.Position))
	})
	largest := min(d.frame.Width/40, 17)
	if lane.Weight() == heaviest*truesite.Weight(len(members)) && heaviest == truesite.Person {
		largest = 7
	}
	twins := map[truesite.Position]int{} // are fanned out, so that each shows
	for _, i := range members {
		a := d.Instance.Agent(i)
		n := twins[a.Position]
		twins[a.Position]++
		shift := float64((n+1)/2%4) * 5 * float64(1-n%2*2)
		d.dot(i, d.y+laneHeight/2+shift, max(largest*math.Sqrt(float64(a.Weight)/float64(heaviest)), 3))
	}
}

func (d *drawing) dot(i int, y, radius float64) {
	a := d.Instance.Agent(i)
	x := d.frame.X(a.Position)
	if d.frame.Handles {
		d.add(`<g data-agent="%v"><circle cx="%v" cy="%v" r="%v" fill="none" pointer-events="all"/>`, i, x, y, max(radius+3, 10))
		defer d.add(`</g>`)
	}
	d.add(`<circle cx="%v" cy="%v" r="%v" fill="%v" fill-opacity="0.75" stroke="#fff"/>`, x, y, radius, colour(a.Need))
}

func (d *drawing) histogram(lane Lane, bins []truesite.Weight, fullest truesite.Weight) {
	base, step := d.y+laneHeight-2, (d.frame.Width-2*Margin)/float64(len(bins))
	d.add(`<g pointer-events="none">`)
	for i, w := range bins {
		if w > 0 {
			h := max((laneHeight-6)*float64(w)/float64(fullest), 1.5)
			d.rect(Margin+float64(i)*step+0.5, base-h, step-1, h, colour(lane.Need))
		}
	}
	d.line(0, base+0.5, d.frame.Width, base+0.5, rule, 1)
	d.add(`</g>`)
	if i := d.frame.Selected; d.frame.Handles && 0 <= i && i < d.Instance.Len() && d.Instance.Agent(i).Need == lane.Need {
		d.dot(i, d.y+laneHeight/2, 8)
	}
}
