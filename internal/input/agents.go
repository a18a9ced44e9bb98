package input

import (
	"fmt"
	"strings"

	"github.com/truesite/truesite"
)

// An agentReader turns the rows of a sheet into agents.
type agentReader struct {
	*placer
	facilities catalogue
	inferred   bool // whether the facilities came from the survey
	needs      map[string]truesite.Need
	seen       map[string]int // the line of each name
	rows       []Row
	weightless int
	err        error
}

// all yields the agents, and leaves any error in a.err.
func (a *agentReader) all(yield func(truesite.Agent) bool) {
	ahead := a.readAhead()
	defer ahead.stop()
	for {
		for agents := ahead.take(a); len(agents) > 0; agents = ahead.take(a) {
			for _, agent := range agents {
				if !yield(agent) {
					return
				}
			}
		}
		r, ok, err := a.next()
		if a.err = err; !ok {
			return
		}
		agent, err := a.agent(r)
		if a.err = err; err != nil || !yield(agent) {
			return
		}
	}
}

func (a *agentReader) agent(r record) (agent truesite.Agent, err error) {
	l := a.loader
	if a.sums.rows == l.Limits.Agents {
		return agent, a.errorf(r.line, "the agents are past the limit of %d rows; "+
			"merge rows at one position with a weight column", l.Limits.Agents)
	}
	place, err := a.place(r)
	if err != nil {
		return agent, err
	}
	agent = truesite.Agent{Position: place.Position, Weight: truesite.Person}
	if agent.Need, err = a.need(r); err != nil {
		return agent, err
	}
	if a.cols[roleWeight] >= 0 {
		if agent.Weight, err = a.amount(roleWeight, r); err != nil {
			return agent, err
		}
	}
	if agent.Weight > truesite.MaxWeight-a.sums.amount {
		return agent, a.badCell(r, roleWeight,
			fmt.Errorf("takes the total past the limit of %v; scale all weights down", truesite.MaxWeight))
	}
	a.add(agent.Position, agent.Weight)

	name := r.cell(a.cols[roleName]).text
	if l.KeepRows {
		a.rows = append(a.rows, Row{Name: strings.Clone(name), Place: place})
	}
	switch {
	case place.LeftOut:
		agent.Weight = 0 // she keeps her index, and has no effect
	case agent.Weight == 0:
		a.weightless++
	case name != "" && a.sums.rows <= namedRows:
		a.noteName(name, r.line)
	}
	return agent, nil
}

func (a *agentReader) noteName(name string, line int) {
	key := strings.Clone(fold(name))
	if first, twice := a.seen[key]; twice {
		a.loader.tally(fmt.Sprintf("%s: %s is also on %s %d", a.at(line), quote(name), a.rowWord, first),
			"one name reports twice, and both rows count; delete one if it is the same person")
	} else {
		a.seen[key] = line
	}
}

func (a *agentReader) need(r record) (truesite.Need, error) {
	text := r.cell(a.cols[roleNeeds]).text
	if text == "" {
		if a.cols[roleNeeds] >= 0 && !a.sparse {
			a.loader.tally(a.at(r.line), "blank needs were read as needing every facility")
		}
		return truesite.All, nil
	}
	if need, ok := a.needs[text]; ok {
		return need, nil
	}
	need, err := a.facilities.need(text)
	switch {
	case a.inferred && !a.survey.complete && (err != nil || len(a.facilities) == 1 && meansAll(text)) && !a.surveyed(text):
		return 0, errSurprise
	case err != nil:
		return 0, a.badCell(r, roleNeeds, err)
	case len(a.needs) < maxNeedCells:
		a.needs[strings.Clone(text)] = need
	}
	return need, nil
}

func (a *agentReader) surveyed(text string) bool {
	for _, c := range a.survey.needs {
		if c.text == text {
			return true
		}
	}
	return false
}

// collect reads the agents, and builds the instance.
func (a *agentReader) collect(sites []truesite.Site, siteSheet string) (*truesite.Instance, error) {
	started := false
	in, err := truesite.CollectInstance(len(a.facilities), sites, func(yield func(truesite.Agent) bool) {
		started = true
		a.all(yield)
	})
	switch {
	case !started && a.inferred && !a.survey.complete:
		return nil, errSurprise
	case !started:
		return nil, fmt.Errorf("%s: %w", siteSheet, err)
	case a.err != nil:
		return nil, a.err
	}
	if a.weightless > 0 {
		a.loader.warn("%s: %d of %d rows have weight 0, and so no effect", a.name, a.weightless, a.sums.rows)
	}
	if a.cols[roleName] >= 0 && a.sums.rows > namedRows && len(a.seen) > 0 {
		a.loader.warn("%s: only the first %d rows were checked for a name that reports twice", a.name, namedRows)
	}
	if geoErr := a.geo.finish(a.sums.rows); geoErr != nil || err == nil {
		return in, geoErr
	}
	return nil, fmt.Errorf("%s: %w", a.name, err)
}
