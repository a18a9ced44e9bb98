package draft

import (
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/value"
)

// MaxFacilities is the page's limit.
const MaxFacilities = 50

// Set returns the set of some facilities, which is empty if they are all.
func (d *Draft) Set(facilities []int) (general.Set, error) {
	if len(facilities) == 0 {
		return 0, errors.New("at least one facility must stay ticked; " +
			"to leave a row out, give it the weight or the capacity 0")
	}
	for _, f := range facilities {
		if f < 0 || f >= len(d.Facilities) {
			return 0, fmt.Errorf("there is no facility %d; the indexes run from 0 to %d",
				f, len(d.Facilities)-1)
		}
	}
	return d.normal(general.SetOf(facilities...)), nil
}

// normal writes the set of all facilities as the empty one.
func (d *Draft) normal(set general.Set) general.Set {
	if set.Len() == len(d.Facilities) {
		return 0
	}
	return set
}

func (d *Draft) editFacility(e Edit) (err error) {
	if err := e.check(len(d.Facilities)); err != nil {
		return err
	}
	switch {
	case e.Remove:
		d.removeFacility(e.Index)
		return nil
	case e.Add && len(d.Facilities) == MaxFacilities:
		return fmt.Errorf("the page has a limit of %d facilities; use the command", MaxFacilities)
	case e.Add:
		e.Index = len(d.Facilities)
		d.addFacility()
	}
	if e.Name != nil {
		d.Facilities[e.Index] = *e.Name
	}
	if d.Facilities, err = value.CheckFacilities(d.Facilities); err != nil {
		return err
	}
	if e.Built == nil {
		return nil
	}
	return d.build(e.Index, *e.Built)
}

// addFacility appends one with no name. Those who need all the others need it too.
func (d *Draft) addFacility() {
	d.Facilities = append(d.Facilities, "")
	for i := range d.Agents {
		if a := &d.Agents[i]; a.Strengths != nil {
			a.Strengths = append(a.Strengths, 0)
			d.fillStrengths(a)
		}
	}
}

// removeFacility takes a facility out of every set. A row that had no other stays,
// with no weight or no room, since an empty set would stand for all.
func (d *Draft) removeFacility(f int) {
	name, only := d.Facilities[f], general.SetOf(f)
	d.Facilities = slices.Delete(d.Facilities, f, f+1)

	var agents, sites int
	for i := range d.Agents {
		a := &d.Agents[i]
		if a.Needs == only && a.Weight > 0 {
			a.Weight = 0
			agents++
		}
		a.Needs = d.normal(without(a.Needs, f))
		if a.Strengths != nil {
			a.Strengths = slices.Delete(a.Strengths, f, f+1)
			d.fillStrengths(a)
		}
	}
	for i := range d.Sites {
		s := &d.Sites[i]
		if s.For == only && s.Capacity > 0 {
			s.Capacity = 0
			sites++
		}
		s.For, s.Built = d.normal(without(s.For, f)), without(s.Built, f)
	}

	if agents > 0 {
		d.Notes = append(d.Notes, fmt.Sprintf("The weight is now 0 in %s of people who needed only %s.",
			prose.Count(agents, "row"), name))
	}
	if sites > 0 {
		d.Notes = append(d.Notes, fmt.Sprintf("The capacity is now 0 at %s that suited only %s.",
			prose.Count(sites, "site"), name))
	}
}

// without drops facility f from a set, and renumbers those after it.
func without(set general.Set, f int) general.Set {
	before := general.SetOf(f) - 1
	return set&before | set>>1&^before
}

// build marks a facility as standing on a site, or for -1 on none.
func (d *Draft) build(f, site int) error {
	if site < -1 || site >= len(d.Sites) {
		return fmt.Errorf("there is no site %d; the indexes run from 0 to %d", site, len(d.Sites)-1)
	}
	for i := range d.Sites {
		d.Sites[i].Built &^= general.SetOf(f)
	}
	if site >= 0 {
		d.Sites[site].Built |= general.SetOf(f)
	}
	return nil
}
