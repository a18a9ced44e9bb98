package picture

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// Within returns the weight of the agents whose cost under p is at most d.
func (s Scene) Within(p truesite.Placement, d truesite.Position) truesite.Weight {
	var w truesite.Weight
	for _, lane := range s.Lanes() {
		// The costs at the two limits of the line tell how far the facilities reach.
		hi := truesite.Agent{Position: -truesite.MaxPosition, Need: lane.Need}.Cost(p) - truesite.MaxPosition
		lo := truesite.MaxPosition - truesite.Agent{Position: truesite.MaxPosition, Need: lane.Need}.Cost(p)
		from, to := hi-min(d, hi+truesite.MaxPosition), lo+min(d, truesite.MaxPosition-lo)
		w += max(lane.WeightUpTo(to)-lane.WeightUpTo(from-1), 0)
	}
	return w
}

// Farthest returns the largest cost under p.
func (s Scene) Farthest(p truesite.Placement) truesite.Position {
	worst := s.Instance.Cost(p, truesite.Max).Rat()
	return truesite.Position(worst.Mul(worst, big.NewRat(int64(truesite.Unit), 1)).Num().Int64())
}

// Spread draws how many people travel how far, under the decision and under the optimum.
func (s Scene) Spread(width float64) string {
	const height, left, top, base = 220, 44, 30, 170
	farthest := max(s.Farthest(s.Placement), s.Farthest(s.Optimum), 1)
	durations := axis.Axis{Kind: s.Axis.Kind}
	if s.Axis.IsTime() {
		durations.Kind = axis.Clock
	}
	step := farthest
	if edges := durations.Ticks(0, farthest, int(width/60)); len(edges) > 1 {
		step = edges[1]
	}
	shares := func(p truesite.Placement) (bins []float64) {
		var before truesite.Weight
		for i := range (farthest-1)/step + 1 {
			upTo := s.Within(p, i*step+min(step, farthest-i*step))
			bins, before = append(bins, 100*float64(upTo-before)/float64(s.Instance.Group().Weight())), upTo
		}
		return bins
	}
	ours, best := shares(s.Placement), shares(s.Optimum)
	tallest := max(slices.Max(ours), slices.Max(best))
	y := func(percent float64) float64 { return base - (base-top)*percent/tallest }

	var c canvas
	for _, tick := range (axis.Axis{}).Ticks(0, truesite.Position(tallest)*truesite.Unit, 5) {
		c.line(left, y(axis.Float(tick)), width, y(axis.Float(tick)), wash, 1)
		c.text(4, y(axis.Float(tick))+4, fmt.Sprint(tick, "%"), small)
	}
	pitch, labels := (width-left-20)/float64(len(ours)), shelf{width: width, rows: 1}
	for i := range len(ours) + 1 {
		x := left + float64(i)*pitch
		if i < len(ours) {
			c.rect(x+pitch*0.1, y(ours[i]), pitch*0.48, base-y(ours[i]), slate)
			c.hollow(x+pitch*0.62, y(best[i]), pitch*0.28, base-y(best[i]))
		}
		edge := new(big.Rat).Mul(axis.Rat(step), big.NewRat(int64(i), 1))
		text := axis.Decimal(edge, 9)
		if s.Axis.IsTime() && i > 0 {
			text = s.Axis.Distance(edge)
		}
		if middle, _, ok := labels.put(x, caption.measure(text)); ok {
			c.line(x, base, x, base+5, muted, 1)
			c.text(middle, base+19, text, caption)
		}
	}
	c.line(left, base, width, base, muted, 1)
	name := "Distance to the farthest facility needed"
	if s.Axis.Unit != "" && !s.Axis.IsTime() {
		name += " (" + s.Axis.Unit + ")"
	}
	c.text(width/2, height-10, caption.fit(name, width), caption)
	c.rect(width-200, 5, 11, 11, slate)
	c.text(width-184, 15, "This decision", small)
	c.hollow(width-86, 5, 11, 11)
	c.text(width-70, 15, "Optimum", small)
	return c.svg(width, height, "The share of the people at each distance")
}

func (c *canvas) hollow(x, y, w, h float64) {
	c.add(`<rect x="%v" y="%v" width="%v" height="%v" fill="%v" stroke="%v"/>`, x, y, w, h, wash, muted)
}
