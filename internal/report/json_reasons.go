package report

import (
	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
)

// reasonsJSON holds how a rule chose, in the exact terms of its definition.
type reasonsJSON struct {
	Steps        []stepJSON      `json:"steps,omitempty"`
	Dealt        *bool           `json:"dealt,omitempty"`
	Turns        []turnJSON      `json:"turns,omitempty"`
	Distribution []chanceJSON    `json:"distribution,omitempty"`
	Expected     *truesite.Ratio `json:"expected_ratio,omitempty"`
}

type stepJSON struct {
	Facilities []string           `json:"facilities"`
	Pivot      *truesite.Position `json:"pivot"` // null after a vote
	Zone       zoneJSON           `json:"zone"`
}

// zoneJSON has null for an end that is open.
type zoneJSON struct {
	Low  *truesite.Position `json:"low"`
	High *truesite.Position `json:"high"`
}

type turnJSON struct {
	Turn       int      `json:"turn"`
	Index      *int     `json:"index,omitempty"` // of the agent, if agents are listed
	Facilities []string `json:"facilities"`
}

type chanceJSON struct {
	Facilities  []Facility `json:"facilities"`
	Probability string     `json:"probability"`
}

func (d *Decision) reasonsJSON() reasonsJSON {
	var out reasonsJSON
	for _, s := range d.Steps {
		out.Steps = append(out.Steps, newStepJSON(d.Data, s))
	}
	if d.Votes != nil {
		out.Dealt = &d.Dealt
	}
	for _, t := range d.Turns {
		turn := turnJSON{Turn: t.Number, Facilities: d.Data.Names(t.Placed)}
		if d.PerAgent {
			turn.Index = &t.Agent
		}
		out.Turns = append(out.Turns, turn)
	}
	for _, c := range d.Odds {
		chance := chanceJSON{Facilities: Facilities(d.Data, c.Sites), Probability: c.Probability.RatString()}
		out.Distribution = append(out.Distribution, chance)
	}
	if d.Odds != nil {
		out.Expected = &d.ExpectedRatio
	}
	return out
}

func newStepJSON(d *dataset.Dataset, s truesite.Step) stepJSON {
	out := stepJSON{Facilities: d.Needed(s.Facilities)}
	if !s.Voted {
		out.Pivot = &s.Pivot
	}
	if s.Zone.Low >= -truesite.MaxPosition {
		out.Zone.Low = &s.Zone.Low
	}
	if s.Zone.High <= truesite.MaxPosition {
		out.Zone.High = &s.Zone.High
	}
	return out
}

// voteJSON adds its election to a facility.
type voteJSON struct {
	Earmarks []string        `json:"earmarks"`
	Clear    bool            `json:"clear"`
	Margin   *general.Votes  `json:"margin"` // null with one earmark
	Safe     bool            `json:"safe"`
	Voters   truesite.Weight `json:"voters"`
	Votes    general.Votes   `json:"votes"`
	Tallies  []tallyJSON     `json:"tallies"`
}

type tallyJSON struct {
	Rival   string        `json:"rival"`
	For     general.Votes `json:"for"`
	Against general.Votes `json:"against"`
}

func newVoteJSON(d *dataset.Dataset, v decision.Vote) *voteJSON {
	out := &voteJSON{
		Earmarks: labels(d, v.Earmarks),
		Clear:    v.Clear,
		Safe:     v.Safe(),
		Voters:   v.Voters,
		Votes:    v.Votes,
		Tallies:  []tallyJSON{},
	}
	if v.Contested() {
		out.Margin = &v.Margin
	}
	for _, t := range v.Closest {
		out.Tallies = append(out.Tallies, tallyJSON{Rival: d.Label(t.Rival), For: t.For, Against: t.Against})
	}
	return out
}
