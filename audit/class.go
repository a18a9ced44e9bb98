package audit

import (
	"cmp"
	"iter"
	"slices"

	"github.com/truesite/truesite"
)

// A member is an agent with her index.
type member struct {
	index int
	truesite.Agent
}

func compareMembers(a, b member) int {
	return cmp.Or(cmp.Compare(a.Position, b.Position), cmp.Compare(a.index, b.index))
}

// A class is the agents of one kind, from left to right.
type class struct {
	kind
	members []member
}

// classes sorts agents by need and stretch, and the heaviest first.
func (s *search) classes(p plan, agents []member) []*class {
	byKind := map[kind]*class{}
	var all []*class
	for _, m := range agents {
		if s.stopped() {
			return nil
		}
		k := p.kind(m.index, m.Agent)
		if byKind[k] == nil {
			byKind[k] = &class{kind: k}
			all = append(all, byKind[k])
		}
		byKind[k].members = append(byKind[k].members, m)
	}
	sortUnlessStopped(s.ctx, all, func(a, b *class) int {
		return cmp.Or(
			cmp.Compare(a.need, b.need),
			cmp.Compare(a.stretch, b.stretch),
			cmp.Compare(b.weight, a.weight))
	})
	return all
}

// A party stands for all groups that draw one agent from each of its classes.
// Equal classes are next to each other.
type party []*class

// draw returns a group of the party. Of each class it takes the leftmost
// members, or the rightmost if preferRight says so.
func (p party) draw(preferRight func(left, right member) bool) []member {
	group := make([]member, 0, len(p))
	for len(p) > 0 {
		all, n := p[0].members, 1
		for n < len(p) && p[n] == p[0] {
			n++
		}
		if preferRight != nil && preferRight(all[0], all[len(all)-1]) {
			all = all[len(all)-n:]
		}
		group, p = append(group, all[:n]...), p[n:]
	}
	return group
}

// A job is the parties that are searched together, on the same reports. Once a
// report changes nothing for one of them, it changes nothing for the rest.
type job []party

// jobs yields all the work for groups of one size, and bounds its count.
func jobs(classes []*class, size int, nested bool) (iter.Seq[job], int64) {
	if nested {
		var all []job
		for i, c := range classes {
			if i == 0 || c.need != classes[i-1].need || c.stretch != classes[i-1].stretch {
				all = append(all, nil)
			}
			all[len(all)-1] = append(all[len(all)-1], party{c})
		}
		return slices.Values(all), int64(len(all))
	}
	parties, count := selections(classes, func(c *class) int { return len(c.members) }, size)
	return func(yield func(job) bool) {
		for p := range parties {
			if !yield(job{p}) {
				return
			}
		}
	}, count
}
