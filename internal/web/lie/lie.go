// Package lie tries out one person's reports, by running the real rule on each.
// It samples, and proves nothing: that is the work of an audit.
package lie

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/space"
)

// A Liar is one agent of a dataset, under a rule. Any number of goroutines may use it.
type Liar struct {
	Honest Trial // what the truth brings her

	data  *dataset.Dataset
	rule  catalog.Rule
	agent int

	// These two are nil in the paper's model.
	instance *general.Instance
	sites    *space.Sites
}

// A Trial is what a report brings her.
type Trial struct {
	Cost  *big.Rat           // by her true place and needs; nil if the report was not tried
	Sites decision.Placement // nil if Cost is her expectation under a lottery
}

var errNoWay = errors.New("not every site can be reached from that place; choose another")

// New prepares for the reports of an agent.
func New(ctx context.Context, data *dataset.Dataset, rule catalog.Rule, agent int) (*Liar, error) {
	rule, err := rule.For(data)
	if err != nil {
		return nil, err
	}
	l := &Liar{data: data, rule: rule, agent: agent}
	if !rule.OnLine(data) {
		if l.instance, err = data.General(ctx, nil); err != nil {
			return nil, err
		}
		if l.sites, err = data.Space.Sites(ctx, data.Setting().SitePlaces()); err != nil {
			return nil, err
		}
	}
	truth := data.Agent(agent)
	l.Honest, err = l.Try(ctx, truth.Place, truth.Needs)
	return l, err
}

// Try runs the rule on a report. The empty set of needs stands for all.
func (l *Liar) Try(ctx context.Context, place space.Place, needs general.Set) (Trial, error) {
	if l.instance == nil {
		return l.tryOnLine(place.Position(), needs)
	}
	distances := make([]space.Length, len(l.data.Sites))
	if !l.sites.From(place, distances) {
		return Trial{}, errNoWay
	}
	in, err := l.instance.WithReport(l.agent, distances, needs)
	if err != nil {
		return Trial{}, err
	}
	outcome, err := general.Place(ctx, in, l.rule.General(l.rule))
	if err != nil {
		return Trial{}, err
	}
	cost := l.instance.AgentCost(l.agent, outcome.Placement)
	return Trial{Cost: cost.Rat(), Sites: outcome.Placement}, nil
}

func (l *Liar) tryOnLine(x truesite.Position, needs general.Set) (Trial, error) {
	need := truesite.All
	switch {
	case needs == 0:
	case len(l.data.Facilities) > 2:
		return Trial{}, fmt.Errorf("under %s here, everyone needs every facility; "+
			"to misstate needs, choose the rule %s", l.rule.Name, catalog.GeneralDefault())
	case needs == dataset.SetOf(truesite.OnlyFirst):
		need = truesite.OnlyFirst
	default:
		need = truesite.OnlySecond
	}
	in, err := l.data.Instance.WithReport(l.agent, x, need)
	if err != nil {
		return Trial{}, err
	}
	truth, mechanism := l.data.Instance.Agent(l.agent), l.rule.Mechanism()
	if _, draws := mechanism.(truesite.Randomized); draws {
		chances, err := truesite.Distribution(in, mechanism)
		return Trial{Cost: axis.ExpectedCost(truth, chances)}, err
	}
	outcome, err := truesite.Place(in, mechanism)
	if err != nil {
		return Trial{}, err
	}
	return Trial{
		Cost:  axis.Rat(truth.Cost(outcome.Placement)),
		Sites: decision.FromLine(l.data, outcome.Placement),
	}, nil
}

// TryAll tries many places on all cores, until ctx ends. It takes them in a mixed
// order, so that those which it has tried by then are spread over the map.
func (l *Liar) TryAll(ctx context.Context, places []space.Place, needs general.Set) ([]Trial, error) {
	order := rand.New(rand.NewPCG(0, 0)).Perm(len(places))
	trials := make([]Trial, len(places))
	failures := make([]error, runtime.GOMAXPROCS(0))
	var taken atomic.Int64
	var workers sync.WaitGroup
	for w := range failures {
		workers.Go(func() {
			for failures[w] == nil && ctx.Err() == nil {
				n := int(taken.Add(1)) - 1
				if n >= len(order) {
					return
				}
				trial, err := l.Try(ctx, places[order[n]], needs)
				switch {
				case err == nil:
					trials[order[n]] = trial
				case ctx.Err() == nil && !errors.Is(err, errNoWay):
					failures[w] = err
				}
			}
		})
	}
	workers.Wait()
	for _, err := range failures {
		if err != nil {
			return nil, err
		}
	}
	return trials, nil
}

// Gain returns +1 if a report pays, -1 if it backfires, and otherwise 0.
func (l *Liar) Gain(t Trial) int { return l.Honest.Cost.Cmp(t.Cost) }

// Describe says what comes of a report.
func (l *Liar) Describe(place space.Place, needs general.Set, t Trial) string {
	truth, a := l.data.Agent(l.agent), l.data.Axis
	var said string
	switch {
	case l.data.Space.Kind() == space.Line:
		said = a.Position(place.Position())
	case place == truth.Place:
		said = "her true place"
	default:
		said = l.name(place)
	}
	sameNeeds := slices.Equal(l.data.Names(needs), l.data.Names(truth.Needs))
	if !sameNeeds {
		said += ", and a need for " + prose.List(l.data.Names(needs))
	}
	effect := "On average"
	if t.Sites != nil {
		effect = "That puts " + report.Placed(l.data, t.Sites) + ". Then"
	}
	text := fmt.Sprintf("Report %s. %s the true distance is %s", said, effect, a.Rounded(t.Cost))
	change := new(big.Rat).Sub(l.Honest.Cost, t.Cost)
	switch change.Abs(change); {
	case l.Gain(t) > 0:
		text += ", which is " + a.Rounded(change) + " better than with the truth: the lie pays"
	case l.Gain(t) < 0:
		text += ", which is " + a.Rounded(change) + " worse than with the truth"
	case place != truth.Place || !sameNeeds:
		text += ", the same as with the truth"
	}
	return text + "."
}

// name words a place off a line, without the last digits of a distance along an edge.
func (l *Liar) name(place space.Place) string {
	s := l.data.Space
	if node, toward, distance := s.Between(place); toward != "" {
		return fmt.Sprintf("%s from %s toward %s", l.data.Axis.Rounded(axis.Rat(distance)), node, toward)
	}
	return s.Describe(place)
}
