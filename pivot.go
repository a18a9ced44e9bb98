package truesite

// The mechanisms differ in how they pick a pivot. This file has what they
// share: the two ways from pivots to sites.

// A pivot is the point whose favourite sites get built.
type pivot struct {
	double Position // twice the point, since an anchor may be a midpoint
	upper  Position // twice the upper median, if the point is a median; else double
	group  Group    // those who had a say
	reason string
}

func pivotAt(x Position, g Group, reason string) pivot {
	return pivot{double: 2 * x, upper: 2 * x, group: g, reason: reason}
}

func medianOf(g Group, reason string) pivot {
	p := pivotAt(g.Median(), g, reason)
	p.upper = 2 * g.Quantile(g.Weight()/2+1)
	return p
}

const (
	tieBorder = "The deciding point is exactly on a border between two choices, " +
		"and the left one wins."
	tieHalf = "The weight splits exactly in half between two choices, " +
		"and the left one wins."
	tieNarrower = "Sites closer together suit the deciding point just as well, " +
		"and are taken as they are worse for nobody."
	tieName = "Another site stands at the same position, and the order of their names settles it."
	tieTurn = "Both groups weigh the same, so the first facility chooses first, " +
		"and it takes a site that the other wanted."
)

// choose returns the peak of p among w, and the step that explains it.
func (p pivot) choose(w windows, facilities Need) (int, Step) {
	j := w.doublePeak(p.double)
	s := Step{Facilities: facilities, Reason: p.reason, Pivot: p.double >> 1, Zone: w.zone(j)}
	s.Left = p.group.WeightUpTo(s.Zone.Low)
	s.Within = p.group.WeightUpTo(s.Zone.High) - s.Left
	s.Right = p.group.Weight() - s.Left - s.Within
	if w.differ(j, w.doublePeak(p.double+1)) && !w.allAt(j, p.double) {
		s.Ties = append(s.Ties, tieBorder)
	}
	if w.differ(j, w.doublePeak(p.upper)) {
		s.Ties = append(s.Ties, tieHalf)
	}
	return j, s
}

// allAt reports whether window j lies wholly on the point x2/2, where no other
// positions can tie with it.
func (w windows) allAt(j int, x2 Position) bool {
	return 2*w.slots[w.slot(j)].position == x2 && 2*w.slots[w.slot(j+w.k-1)].position == x2
}

// together puts all facilities on the peak of p.
func (in *Instance) together(p pivot) Outcome {
	l := in.line
	j, step := p.choose(l.windows(), All)
	if in.Compulsory() {
		tight := l.tighten(j)
		if l.windows().differ(j, tight) {
			step.Ties = append(step.Ties, tieNarrower)
		}
		j = tight
	}
	l.noteNameTie(&step, j, j+l.k-1, -1)
	return Outcome{Placement: l.placement(j), Steps: []Step{step}}
}

// inTurn places two facilities one after the other, starting with the one that
// the need first names. That one takes the site nearest to lead. The other takes
// the free site nearest to follow's pivot, which may depend on where the first
// went. A facility that nobody needs goes second, next to the first.
func (in *Instance) inTurn(first Need, lead pivot, follow func(Position) pivot) Outcome {
	l := in.line
	w := l.singles()
	i, step1 := lead.choose(w, first)

	second := follow(l.position(i))
	if second.group.Weight() == 0 {
		const reason = "the other facility's site, since nobody needs this one"
		second = pivotAt(l.position(i), second.group, reason)
	}
	w.taken = i
	j, step2 := second.choose(w, first.other())
	j = w.slot(j)
	l.noteNameTie(&step1, i, i, j)
	l.noteNameTie(&step2, j, j, i)

	p := Placement{l.site(i), l.site(j)}
	if first == OnlySecond {
		p[0], p[1] = p[1], p[0]
	}
	return Outcome{Placement: p, Steps: []Step{step1, step2}}
}

// byWeight is inTurn with the heavier group first, or the first group if they
// weigh the same. Both pivots are medians.
func (in *Instance) byWeight(reason string) Outcome {
	first := in.heavier()
	lead := medianOf(in.Group(first), "the middle one of those who need only it, the larger group")
	second := medianOf(in.Group(first.other(), All), reason)
	tied := in.Group(OnlyFirst).Weight() == in.Group(OnlySecond).Weight()
	if tied {
		lead.reason = "the middle one of those who need only it"
	}
	out := in.inTurn(first, lead, func(Position) pivot { return second })
	wanted := in.line.position(in.line.singles().doublePeak(second.double))
	if tied && wanted != out.Placement[1].Position {
		out.Steps[0].Ties = append(out.Steps[0].Ties, tieTurn)
	}
	return out
}

// heavier returns the single need with the greater weight, or OnlyFirst on a tie.
func (in *Instance) heavier() Need {
	if in.Group(OnlySecond).Weight() > in.Group(OnlyFirst).Weight() {
		return OnlySecond
	}
	return OnlyFirst
}

// firstNeeded returns OnlyFirst, unless nobody has that need.
func (in *Instance) firstNeeded() Need {
	if in.Group(OnlyFirst).Weight() == 0 {
		return OnlySecond
	}
	return OnlyFirst
}

// other returns the opposite single need.
func (n Need) other() Need { return OnlyFirst + OnlySecond - n }

// usersOfAll describes the agents who need every facility.
func (in *Instance) usersOfAll() string {
	if in.Compulsory() {
		return "all the people"
	}
	return "the people who need both"
}

// noteNameTie records a tie if a free slot just outside from..to belongs to
// another site at the same position.
func (l *line) noteNameTie(s *Step, from, to, taken int) {
	twin := func(used, free int) bool {
		return free >= 0 && free < len(l.slots) && free != taken &&
			l.position(free) == l.position(used) && l.site(free).Name != l.site(used).Name
	}
	if twin(from, from-1) || twin(to, to+1) {
		s.Ties = append(s.Ties, tieName)
	}
}
