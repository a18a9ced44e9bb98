package draft

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
)

// A Table is a list whose rows can be edited.
type Table string

// The tables.
const (
	Agents     Table = "agents"
	Sites      Table = "sites"
	Facilities Table = "facilities"
)

// An Edit changes one row of a table, or without a table the cost or the anchor.
// What it leaves out stays as it is.
type Edit struct {
	Table Table `json:"table"`
	Index int   `json:"index"`

	// Add appends a row and changes that. A new agent or site starts at the place
	// of row Index.
	Add    bool `json:"add"`
	Remove bool `json:"remove"`

	Name *string `json:"name"`
	Where
	Amount *string `json:"amount"` // the weight, or the capacity
	Needs  []int   `json:"needs"`  // of an agent; of a site, the facilities that it suits
	Built  *int    `json:"built"`  // the site on which a facility stands, or -1

	Cost   string  `json:"cost"`
	Anchor *string `json:"anchor"` // "" for midway
}

// maxName keeps the names that edits bring as short as a cell that people read.
const maxName = 1000

func (d *Draft) apply(e Edit) error {
	if e.Name != nil {
		e.Name = new(format.Trim(*e.Name))
		if len(*e.Name) > maxName {
			return fmt.Errorf("a name is past the limit of %d bytes; shorten it", maxName)
		}
	}
	switch e.Table {
	case Agents:
		return editRow(&d.Agents, e, newAgent, d.editAgent)
	case Sites:
		return editRow(&d.Sites, e, newSite, d.editSite)
	case Facilities:
		return d.editFacility(e)
	case "":
		return d.editSetting(e)
	}
	return fmt.Errorf("the table %q is unknown; use agents, sites or facilities", e.Table)
}

func newAgent(beside dataset.Agent) dataset.Agent {
	return dataset.Agent{Location: beside.Location, Weight: truesite.Person}
}

func newSite(beside dataset.Site) dataset.Site {
	return dataset.Site{Location: beside.Location, Capacity: 1}
}

func editRow[Row any](rows *[]Row, e Edit, add func(Row) Row, change func(*Row, Edit) error) error {
	if err := e.check(len(*rows)); err != nil {
		return err
	}
	switch {
	case e.Remove:
		*rows = slices.Delete(*rows, e.Index, e.Index+1)
		return nil
	case e.Add:
		*rows = append(*rows, add((*rows)[e.Index]))
		e.Index = len(*rows) - 1
	}
	return change(&(*rows)[e.Index], e)
}

// check refuses an edit that does not fit a table of so many rows.
func (e Edit) check(rows int) error {
	switch {
	case e.Index < 0 || e.Index >= rows:
		return fmt.Errorf("the %s have no row %d; the indexes run from 0 to %d", e.Table, e.Index, rows-1)
	case e.Remove && rows == 1:
		return fmt.Errorf("the last of the %s cannot be removed; add another first", e.Table)
	}
	return nil
}

func (d *Draft) editAgent(a *dataset.Agent, e Edit) (err error) {
	if e.Name != nil {
		a.Name = *e.Name
	}
	if e.Amount != nil {
		if a.Weight, err = truesite.ParseWeight(format.Trim(*e.Amount)); err != nil {
			return fmt.Errorf("the weight %s is not a number from 0 to %v, with at most six decimals; "+
				"correct it", format.Quote(*e.Amount), truesite.MaxWeight)
		}
	}
	if e.Needs != nil {
		if a.Needs, err = d.Set(e.Needs); err != nil {
			return err
		}
		d.fillStrengths(a)
	}
	a.Location, err = d.Move(a.Location, e.Where, Agents)
	return err
}

// fillStrengths gives the ordinary strength to needs that have none.
func (d *Draft) fillStrengths(a *dataset.Agent) {
	for f, strength := range a.Strengths {
		if strength == 0 && (a.Needs == 0 || a.Needs.Has(f)) {
			a.Strengths[f] = general.Ordinary
		}
	}
}

func (d *Draft) editSite(s *dataset.Site, e Edit) (err error) {
	if e.Name != nil {
		s.Name = *e.Name
	}
	if e.Amount != nil {
		s.Capacity, err = strconv.Atoi(format.Trim(*e.Amount))
		if err != nil || s.Capacity < 0 || s.Capacity > truesite.MaxFacilities {
			return fmt.Errorf("the capacity %s is not a whole number from 0 to %d; correct it",
				format.Quote(*e.Amount), truesite.MaxFacilities)
		}
	}
	if e.Needs != nil {
		if s.For, err = d.Set(e.Needs); err != nil {
			return err
		}
	}
	s.Location, err = d.Move(s.Location, e.Where, Sites)
	return err
}

func (d *Draft) editSetting(e Edit) error {
	switch e.Cost {
	case "":
	case general.Farthest.String():
		d.CostModel = general.Farthest
	case general.Total.String():
		d.CostModel = general.Total
	default:
		return fmt.Errorf("the cost %q is unknown; use farthest or total", e.Cost)
	}
	if e.Anchor == nil {
		return nil
	}
	if d.Anchor = nil; format.Trim(*e.Anchor) == "" {
		return nil
	}
	if !d.onLine() {
		return errors.New("an anchor needs a line; leave it out")
	}
	at, err := d.find(*e.Anchor, Sites)
	d.Anchor = new(at.Place.Position())
	return err
}
