package worst

import (
	"iter"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/lp"
)

// A form is a linear function of a program's variables. Those are half of each
// gap between sites; each cluster's distance from a border of its cell; and for
// the sum, each cluster's cost under the rival.
type form []int64

// plus returns f + factor·g.
func (f form) plus(factor int64, g form) form {
	sum := slices.Clone(f)
	for i, v := range g {
		sum[i] += factor * v
	}
	return sum
}

// A program holds the instances of one profile on which a rival costs at most 1.
type program struct {
	*space
	linear   lp.Problem
	clusters []cluster
	width    int
}

func (s *space) variables(clusters []cluster) *program {
	p := &program{space: s, clusters: clusters, width: s.Sites - 1 + len(clusters)}
	if s.Objective == truesite.Sum {
		p.width += len(clusters)
	}
	return p
}

// point returns the position of a pair. The first site is at 0.
func (p *program) point(at pair) form {
	f := make(form, p.width)
	for gap := range at.q {
		f[gap] = 1
		if gap < at.p {
			f[gap] = 2
		}
	}
	return f
}

func (p *program) site(i int) form { return p.point(pair{i, i}) }

// position returns where cluster i stands.
func (p *program) position(i int) form {
	cell := p.clusters[i].cell
	f := p.point(p.borders[min(cell, len(p.borders)-1)])
	f[p.Sites-1+i] = -1
	if cell == len(p.borders) {
		f[p.Sites-1+i] = +1
	}
	return f
}

// distances returns the two pieces of cluster i's cost: to its last site on the
// right, and to its first on the left.
func (p *program) distances(i int, o outcome) (right, left form) {
	x, reach := p.position(i), o.reach(p.clusters[i].need)
	return p.site(reach.q).plus(-1, x), x.plus(-1, p.site(reach.p))
}

func (p *program) require(f form, limit int64) {
	p.linear.Rows = append(p.linear.Rows, f)
	p.linear.Limits = append(p.linear.Limits, limit)
}

func (s *space) newProgram(clusters []cluster, d draw, rival outcome) *program {
	p := s.variables(clusters)
	if d.conditional {
		i := d.outcomes[0].first
		excess := make(form, p.width) // of the gap to the nearer neighbour over the other
		excess[i-1+int(d.spacing)], excess[i-int(d.spacing)] = 1, -1
		p.require(excess, 0)
	}
	total := make(form, p.width)
	for i, c := range clusters {
		if 0 < c.cell && c.cell < len(s.borders) {
			p.require(p.point(s.borders[c.cell-1]).plus(-1, p.position(i)), 0)
		}
		right, left := p.distances(i, rival)
		limit := int64(1)
		if s.Objective == truesite.Sum {
			cost := s.Sites - 1 + len(clusters) + i
			right[cost], left[cost] = -1, -1
			total[cost] = int64(c.count)
			limit = 0
		}
		p.require(right, limit)
		p.require(left, limit)
	}
	if s.Objective == truesite.Sum {
		p.require(total, 1)
	}
	return p
}

// pieces yields linear functions whose largest is the mechanism's cost, times
// the draw's total. If a cluster is spare, only its pieces matter.
func (p *program) pieces(d draw, spare int) iter.Seq[form] {
	// The cost is a sum of terms, each the largest of a few forms.
	type term struct {
		factor int64
		forms  []form
	}
	var terms []term
	for k, o := range d.outcomes {
		largest := term{factor: d.odds[k]}
		for i, c := range p.clusters {
			right, left := p.distances(i, o)
			middle := o.reach(c.need)
			mayRight := c.cell == 0 || !middle.atMost(p.borders[c.cell-1])
			mayLeft := c.cell == len(p.borders) || !p.borders[c.cell].atMost(middle)
			if p.Objective == truesite.Max { // only the outer clusters of a need can pay the most
				mayRight = mayRight && (i == 0 || p.clusters[i-1].need != c.need)
				mayLeft = mayLeft && (i == len(p.clusters)-1 || p.clusters[i+1].need != c.need)
			}
			var forms []form
			if mayRight {
				forms = append(forms, right)
			}
			if mayLeft {
				forms = append(forms, left)
			}
			if p.Objective == truesite.Sum {
				terms = append(terms, term{factor: d.odds[k] * int64(c.count), forms: forms})
			} else if spare < 0 || spare == i {
				largest.forms = append(largest.forms, forms...)
			}
		}
		if p.Objective == truesite.Max {
			terms = append(terms, largest)
		}
	}
	return func(yield func(form) bool) {
		var add func(sum form, rest []term) bool
		add = func(sum form, rest []term) bool {
			if len(rest) == 0 {
				return yield(sum)
			}
			for _, f := range rest[0].forms {
				if !add(sum.plus(rest[0].factor, f), rest[1:]) {
					return false
				}
			}
			return true
		}
		add(make(form, p.width), terms)
	}
}
