package dataset

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/bridge"
	"github.com/truesite/truesite/internal/index"
	"github.com/truesite/truesite/internal/space"
)

// Check returns an error unless the facilities fit the sites and the limits of the
// general model. It measures nothing.
func (s *Setting) Check() error {
	p := s.model()
	p.Space.Places = len(s.Sites)
	return p.Check()
}

// Earmark returns each facility's list of sites under the rule majority.
func (s *Setting) Earmark(ctx context.Context) (general.Earmarks, error) {
	p := s.model()
	if err := s.measure(ctx, &p, s.SitePlaces(), nil); err != nil {
		return general.Earmarks{}, err
	}
	return general.Earmark(ctx, p)
}

// model returns the general problem without agents and distances. Site i is place i.
func (s *Setting) model() general.Problem {
	p := general.Problem{Facilities: s.Facilities, Cost: s.CostModel}
	for i, site := range s.Sites {
		p.Sites = append(p.Sites, general.Site{
			Name:     site.Name,
			Place:    i,
			Capacity: site.Capacity,
			For:      site.For,
			Built:    site.Built,
		})
	}
	switch s.Space.Kind() {
	case space.Line, space.Tree:
		p.Space.Geometry = general.Tree
	case space.Table:
		p.Space.Geometry = general.Table
	default:
		p.Space.Geometry = general.Metric
	}
	return p
}

// A Progress is told, from any goroutine, from how many sites the distances
// are known. It may be nil.
type Progress = func(done, total int64)

// measure gives p the distances from the sites to places.
func (s *Setting) measure(
	ctx context.Context, p *general.Problem, places []space.Place, progress Progress,
) (err error) {
	if err := s.checkSize(len(places)); err != nil {
		return err
	}
	p.Space.Places = len(places)
	p.Space.Measure, err = s.Space.Measure(ctx, places[:len(s.Sites)], places, progress)
	return err
}

// checkSize refuses too many distances between the sites and so many places.
func (s *Setting) checkSize(places int) error {
	if places*len(s.Sites) <= general.MaxDistances {
		return nil
	}
	return fmt.Errorf("%d places and %d sites are %w: the limit is %d distances between them; "+
		"keep fewer sites, or merge people who are near each other with a weight column",
		places, len(s.Sites), truesite.ErrRange, general.MaxDistances)
}

// instance measures the distances from the sites to the agents.
func (s *Setting) instance(
	ctx context.Context, agents *Agents, progress Progress,
) (*general.Instance, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	if s.Space.IsSurface() {
		in, err := s.instanceOnSurface(ctx, agents, progress)
		if !errors.Is(err, space.ErrTooFar) {
			return in, err
		}
	}
	places, placeOf, err := s.numberPlaces(ctx, agents)
	if err != nil {
		return nil, err
	}
	p := s.model()
	if err := s.measure(ctx, &p, places, progress); err != nil {
		return nil, err
	}
	p.Agents = agents.model(func(i int) int { return int(placeOf[i]) })
	return general.NewInstance(ctx, p)
}

// instanceOnSurface measures the places in the blocks where they lie, with no copy.
// Each agent has a place of her own. Its error may be [space.ErrTooFar].
func (s *Setting) instanceOnSurface(
	ctx context.Context, agents *Agents, progress Progress,
) (*general.Instance, error) {
	sites := s.SitePlaces()
	p := s.model()
	p.Space.Places = len(sites) + agents.Len()
	if err := s.checkSize(p.Space.Places); err != nil {
		return nil, err
	}
	p.Agents = agents.model(func(i int) int { return len(sites) + i })

	places := [][]space.Place{sites}
	for _, b := range agents.blocks {
		places = append(places, b.Places)
	}
	in, err := bridge.FromColumns(ctx, p, func() ([][]uint32, int64, error) {
		return s.Space.MeasureSurface(ctx, sites, places, progress)
	})
	if err != nil {
		return nil, err
	}
	return in.(*general.Instance), nil
}

// model yields the agents as package general has them, each at the place of her index.
func (l *Agents) model(placeOf func(agent int) int) iter.Seq[general.Agent] {
	return func(yield func(general.Agent) bool) {
		for n := range l.blocks {
			b := &l.blocks[n]
			first := l.ends[n] - b.Len
			for i := range b.Len {
				if !yield(b.model(i, placeOf(first+i))) {
					return
				}
			}
		}
	}
}

// model returns agent i as package general has her, at the place of an index.
func (b *Block) model(i, place int) general.Agent {
	return general.Agent{
		Name:      b.Name(i),
		Place:     place,
		Weight:    b.weight(i),
		Needs:     b.Needs.At(i),
		Strengths: entry(b.Strengths, i, nil),
	}
}

// numberPlaces lists the places of the sites and then of the agents, and gives each
// agent's index in that list. Agents at one node or one typed position share an
// entry. Coordinates seldom repeat, so to search for those is not worth the memory.
func (s *Setting) numberPlaces(
	ctx context.Context, agents *Agents,
) (places []space.Place, placeOf []int32, _ error) {
	places, placeOf = s.SitePlaces(), make([]int32, 0, agents.Len())
	var byNumber []int32
	var byPosition map[space.Place]int32
	switch {
	case s.Space.Named():
		places, byNumber = s.appendNamed(places, agents)
	case s.Space.Kind() == space.Line && s.Space.Route() == nil:
		byPosition = map[space.Place]int32{}
	default:
		places = append(make([]space.Place, 0, len(places)+agents.Len()), places...)
	}
	for _, b := range agents.blocks {
		if ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		for _, place := range b.Places {
			at, isKnown := int32(0), false
			if byPosition != nil {
				at, isKnown = byPosition[place]
			} else if byNumber != nil && s.Space.Number(place) >= 0 {
				at, isKnown = byNumber[s.Space.Number(place)], true
			}
			if !isKnown {
				at, places = int32(len(places)), append(places, place)
			}
			if !isKnown && byPosition != nil {
				byPosition[place] = at
			}
			placeOf = append(placeOf, at)
		}
	}
	return places, placeOf, nil
}

// appendNamed adds the nodes or the rows at which there are agents, and returns
// the index of each by its number. In that order they are the fastest to measure.
func (s *Setting) appendNamed(places []space.Place, agents *Agents) ([]space.Place, []int32) {
	byNumber := make([]int32, s.Space.Numbered())
	found := make([]space.Place, len(byNumber))
	count := 0
	for _, b := range agents.blocks {
		for _, place := range b.Places {
			if number := s.Space.Number(place); number >= 0 && byNumber[number] == 0 {
				found[number], byNumber[number] = place, 1
				count++
			}
		}
	}
	places = append(make([]space.Place, 0, len(places)+count), places...)
	for number, isUsed := range byNumber {
		if isUsed != 0 {
			byNumber[number], places = int32(len(places)), append(places, found[number])
		}
	}
	return places, byNumber
}

// Instance measures the problem. Its sites must be in site order.
func (p *Problem) Instance(ctx context.Context, progress Progress) (*general.Instance, error) {
	var agents Agents
	agents.Append(newBlock(p.Agents, len(p.Facilities)))
	return p.instance(ctx, &agents, progress)
}

// General returns the dataset in the general model, with the same indexes of
// facilities, sites and agents. The first call measures it, and the result is kept,
// so calls must not overlap.
func (d *Dataset) General(ctx context.Context, progress Progress) (*general.Instance, error) {
	if d.general != nil {
		return d.general, nil
	}
	if err := d.Setting().Check(); err != nil {
		return nil, err
	}
	agents := &d.Agents
	if d.Instance != nil {
		agents = d.lineAgents()
	}
	var err error
	d.general, err = d.Setting().instance(ctx, agents, progress)
	return d.general, err
}

// lineAgents returns the agents of the paper's model with all their columns.
func (d *Dataset) lineAgents() *Agents {
	blocks := d.Agents.blocks
	if blocks == nil {
		blocks = []Block{{Len: d.Instance.Len()}}
	}
	agents := new(Agents)
	var weights []truesite.Weight
	var needs []general.Set
	for _, b := range blocks {
		b.Places, weights, needs = make([]space.Place, b.Len), weights[:0], needs[:0]
		for i := range b.Places {
			a := d.Instance.Agent(agents.Len() + i)
			b.Places[i] = space.AtPosition(a.Position)
			weights, needs = append(weights, a.Weight), append(needs, SetOf(a.Need))
		}
		b.Weights, b.Needs = index.Pack(weights), index.Pack(needs)
		agents.Append(b)
	}
	return agents
}
