package lie

import (
	"math/big"
	"slices"
)

// mostShades is how many steps of one hue a reader tells apart on a thin line.
const mostShades = 3

// A Shade is a class of costs that the map draws in one colour.
type Shade struct {
	// Level is 0 for her honest cost. It runs up to 3 for the lies that pay most,
	// and down to -3 for those that backfire most.
	Level int    `json:"level"`
	Label string `json:"label"` // the costs in the class
}

// Shades sorts trials into classes, from the least cost to the greatest. It also
// returns the index of each trial's class, or -1 if that was not tried.
func (l *Liar) Shades(trials []Trial) (shades []Shade, of []int) {
	costs := []*big.Rat{l.Honest.Cost} // each once, in order
	for _, t := range trials {
		if t.Cost == nil {
			continue
		}
		if i, found := slices.BinarySearchFunc(costs, t.Cost, (*big.Rat).Cmp); !found {
			costs = slices.Insert(costs, i, t.Cost)
		}
	}
	honest := slices.Index(costs, l.Honest.Cost)

	var highest []*big.Rat // of each class
	for first := 0; first < len(costs); {
		level, last := levelOf(first, honest, len(costs)), first
		for last+1 < len(costs) && levelOf(last+1, honest, len(costs)) == level {
			last++
		}
		shades = append(shades, Shade{Level: level, Label: l.span(costs[first], costs[last])})
		highest, first = append(highest, costs[last]), last+1
	}

	of = make([]int, len(trials))
	for i, t := range trials {
		of[i] = -1
		if t.Cost != nil {
			of[i], _ = slices.BinarySearchFunc(highest, t.Cost, (*big.Rat).Cmp)
		}
	}
	return shades, of
}

// levelOf spreads the costs on each side of the honest one evenly over the levels.
// The best and the worst always get the strongest.
func levelOf(i, honest, count int) int {
	steps := func(distance, of int) int { return (distance*mostShades + of - 1) / of }
	switch {
	case i < honest:
		return steps(honest-i, honest)
	case i > honest:
		return -steps(i-honest, count-1-honest)
	}
	return 0
}

func (l *Liar) span(low, high *big.Rat) string {
	from, to := l.data.Axis.Rounded(low), l.data.Axis.Rounded(high)
	if from == to {
		return to
	}
	return from + " to " + to
}
