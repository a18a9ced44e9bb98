package verdict

import (
	"encoding/json"
	"math/big"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/misreport"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/space"
)

type auditJSON struct {
	Verdict     audit.Verdict     `json:"verdict"`
	Mechanism   string            `json:"mechanism"`
	Objective   string            `json:"objective"`
	Space       space.Kind        `json:"space,omitempty"`
	Seed        string            `json:"seed,omitempty"`
	Draws       int               `json:"draws,omitempty"`
	Coalition   int               `json:"coalition"`
	Lies        []lieJSON         `json:"lies"`
	Before      []report.Facility `json:"facilities,omitempty"`
	After       []report.Facility `json:"facilities_after,omitempty"`
	Outside     bool              `json:"outside_guarantee"`
	Searched    string            `json:"searched"`
	Explanation []prose.Section   `json:"explanation"`
	Warnings    []string          `json:"warnings"`
}

// In a lieJSON, Position and Report are numbers on a line, and otherwise of type
// placeJSON. Report is null if she gets herself left out.
type lieJSON struct {
	Index         int         `json:"index"`
	Name          string      `json:"name"`
	Position      any         `json:"position"`
	Report        any         `json:"report"`
	Leaves        bool        `json:"leaves"`
	Needs         []string    `json:"needs"`
	ReportedNeeds []string    `json:"reported_needs"`
	Cost          json.Number `json:"cost"`
	CostAfter     json.Number `json:"cost_after"`
}

// A placeJSON has the keys that an agent has in an instance file. A place between
// two nodes lies a distance from its node, toward another.
type placeJSON struct {
	report.Place
	Toward    string                       `json:"toward,omitempty"`
	Distance  truesite.Position            `json:"distance,omitempty"`
	Distances map[string]truesite.Position `json:"distances,omitempty"`
}

// JSON returns the audit as a value to encode.
func (a Audit) JSON() any {
	out := auditJSON{
		Verdict:     a.Verdict,
		Mechanism:   a.Rule.Name,
		Objective:   a.Rule.Objective.String(),
		Draws:       a.Draws,
		Coalition:   max(a.Options.Coalition, 1),
		Lies:        []lieJSON{},
		Outside:     a.outside() != "",
		Searched:    a.Searched,
		Explanation: a.Sections(),
		Warnings:    []string{},
	}
	if a.Draws > 0 {
		out.Seed = a.Rule.Seed
	}
	if a.Data == nil {
		return out
	}
	out.Space = a.Data.Space.Kind()
	out.Before, out.After = report.Facilities(a.Data, a.Before), report.Facilities(a.Data, a.After)
	out.Warnings = append(out.Warnings, a.Data.Warnings...)
	for _, l := range a.Lies {
		out.Lies = append(out.Lies, a.lieJSON(l))
	}
	return out
}

func (a Audit) lieJSON(l misreport.Lie) lieJSON {
	truth := a.Data.Agent(l.Index)
	out := lieJSON{
		Index:         l.Index,
		Name:          truth.Name,
		Leaves:        l.Left,
		Needs:         a.Data.Names(truth.Needs),
		ReportedNeeds: a.Data.Names(l.Needs),
		Cost:          a.costJSON(l.Cost),
		CostAfter:     a.costJSON(l.CostAfter),
	}
	if l.TrueDistances != nil {
		out.Position = a.rowJSON(l.TrueDistances)
	} else {
		out.Position = a.placeJSON(truth.Location)
	}
	switch {
	case l.Left:
	case l.Distances != nil:
		out.Report = a.rowJSON(l.Distances)
	case l.Point != nil && a.planar():
		out.Report = report.Place{X: &l.Point.X, Y: &l.Point.Y}
	case l.Point != nil:
		out.Report = report.Place{Lon: &l.Point.X, Lat: &l.Point.Y}
	case l.Place != nil:
		out.Report = a.placeJSON(dataset.Location{Place: *l.Place})
	default:
		out.Report = out.Position
	}
	return out
}

// costJSON writes fifteen decimals: all that a strength times a distance has, and
// enough of an expectation.
func (Audit) costJSON(cost *big.Rat) json.Number { return json.Number(axis.Decimal(cost, 15)) }

func (a Audit) placeJSON(at dataset.Location) any {
	if a.onLine() {
		return at.Place.Position()
	}
	out := placeJSON{Place: report.PlaceOf(a.Data.Space, at)}
	if node, toward, distance := a.Data.Space.Between(at.Place); toward != "" {
		out.Node, out.Toward, out.Distance = node, toward, distance
	}
	return out
}

func (a Audit) rowJSON(distances []truesite.Position) placeJSON {
	out := placeJSON{Distances: map[string]truesite.Position{}}
	for site, d := range distances {
		out.Distances[a.Data.Label(site)] = d
	}
	return out
}
