package picture

import (
	"cmp"
	"math"
	"slices"

	"github.com/truesite/truesite"
)

// sands shade the cells, from few people to many. They darken evenly, so they keep
// their order in grey, and all are light enough to carry lines and labels.
var sands = []string{"#f7efd6", "#efdfb0", "#e4c886", "#d3ab5c"}

// classes returns round weights that part the cells into shades.
func (g grid) classes() []truesite.Weight {
	var weights []truesite.Weight
	for _, c := range g.cells {
		weights = append(weights, c.weight)
	}
	slices.Sort(weights)
	// The smallest few get no shade of their own.
	least, most := weights[len(weights)/10], weights[len(weights)-1]

	// Equal ratios suit counts of people, which are small in most cells.
	var breaks []truesite.Weight
	for i := 1; i < len(sands); i++ {
		ratio := math.Pow(float64(most)/float64(least), float64(i)/float64(len(sands)))
		const nearest = 0.7 // so that rounding goes down about as often as up
		round := truesite.Weight(roundNumbers.atLeast(nearest * float64(least) * ratio))
		if least < round && round <= most {
			breaks = append(breaks, round)
		}
	}
	return slices.Compact(breaks)
}

// drawCells shades the cells by their people, and returns the legend.
func (v *view) drawCells() []key {
	g := v.grid()
	if g.cells == nil {
		return nil
	}
	breaks := g.classes()
	paths := make([]path, len(breaks)+1)
	for _, c := range g.cells {
		class, onBreak := slices.BinarySearch(breaks, c.weight)
		if onBreak {
			class++
		}
		corner, opposite := v.at(point{x: c.left, y: c.top}), v.at(point{x: c.right, y: c.bottom})
		paths[class].rectangle(noBox.with(corner).with(opposite))
	}
	keys := []key{{text: "People in each square of " + v.length(g.side) + ":"}}
	for class := range paths {
		// Fewer classes still run from the lightest shade to the darkest.
		shade := sands[1]
		if breaks != nil {
			shade = sands[(class*(len(sands)-1)+len(breaks)/2)/len(breaks)]
		}
		v.path(&paths[class], shade, land, 0.6)
		keys = append(keys, swatch(className(g, breaks, class), 13, shade, hairline))
	}
	return keys
}

func className(g grid, breaks []truesite.Weight, class int) string {
	switch {
	case breaks == nil:
		most := slices.MaxFunc(g.cells, func(a, b cell) int { return cmp.Compare(a.weight, b.weight) })
		return "up to " + People(most.weight)
	case class == 0:
		return "under " + People(breaks[0])
	case class == len(breaks):
		return People(breaks[class-1]) + " or more"
	}
	return People(breaks[class-1]) + "–" + People(breaks[class])
}

// mostCircles is the most people who get a circle each. More become specks.
const mostCircles = 3000

// drawPeople draws each person, with an area by her weight, and returns the legend.
func (v *view) drawPeople() []key {
	if len(v.people) == 0 {
		return nil
	}
	colour := sands[len(sands)-1]
	symbol := func(c *canvas, x, y float64) { c.circle(x, y, 5, colour) }
	if len(v.people) > mostCircles {
		points := make([]point, len(v.people))
		for i, p := range v.people {
			points[i] = v.at(p.at)
		}
		v.squares(points, 2, colour, "none")
		return []key{swatch("People", 3, colour, colour)}
	}

	people := slices.Clone(v.people)
	slices.SortStableFunc(people, func(a, b person) int { return cmp.Compare(b.weight, a.weight) })
	radius, text := v.personRadius(), "People"
	if heaviest := people[0].weight; heaviest != people[len(people)-1].weight {
		text += ", by area; the largest circle is " + People(heaviest)
	}
	v.add(`<g fill-opacity="0.7">`)
	for _, p := range people {
		at := v.at(p.at)
		v.circle(at.x, at.y, radius(p), colour)
	}
	v.add(`</g>`)
	return []key{{text: text, draw: symbol}}
}

// personRadius returns the scale of the circles of people.
func (v *view) personRadius() func(person) float64 {
	byWeight := func(a, b person) int { return cmp.Compare(a.weight, b.weight) }
	heaviest := slices.MaxFunc(v.people, byWeight).weight
	// Together the circles cover at most a sixth or so of a map.
	largest := min(v.labels.frame.width()/40, 160/math.Sqrt(float64(len(v.people))))
	if heaviest == slices.MinFunc(v.people, byWeight).weight {
		largest = min(largest, 4)
	}
	return func(p person) float64 {
		return max(largest*math.Sqrt(float64(p.weight)/float64(heaviest)), 2.5)
	}
}

// namePeople labels the people, if they are few, where there is room.
func (v *view) namePeople() {
	const mostNamed = 60
	if len(v.people) == 0 || len(v.people) > mostNamed {
		return
	}
	radius := v.personRadius()
	for _, p := range v.people {
		name := labelLine{text: v.scene.Agent(p.agent).Name, style: style{size: 11, colour: amber}}
		v.label(v.at(p.at), radius(p), 1, name)
	}
}
