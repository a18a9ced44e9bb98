package catalog

import (
	"fmt"
	"strings"

	"github.com/truesite/truesite/internal/dataset"
)

// For returns the rule as it runs on a dataset: with the dataset's anchor, and
// with the right default if none was named. It refuses a rule that is not meant
// for the dataset.
func (r Rule) For(d *dataset.Dataset) (Rule, error) {
	if r.ByDefault && d.Instance == nil {
		r.Entry, _ = Find(GeneralDefault())
	}
	r.Anchor = d.Anchor
	return r, r.fits(d)
}

// OnLine reports whether the rule runs on a dataset in the paper's model, by
// its Line. Otherwise it runs in the general model.
func (e Entry) OnLine(d *dataset.Dataset) bool { return e.Line != nil && d.Instance != nil }

func (e Entry) fits(d *dataset.Dataset) error {
	switch {
	case e.OnLine(d):
		return e.Admits(d.Instance.Facilities(), d.Instance.Compulsory())
	case e.General != nil:
		return nil
	}
	return fmt.Errorf("%s is a rule for the paper's model, and here %s; use --mechanism %s",
		e.Name, d.Outside, strings.Join(generalNames(), " or "))
}

// Applicable returns each distinct rule that is meant for a dataset. The
// request's mechanism is ignored. A rule that takes a rank is among them only
// if the request has one.
func Applicable(d *dataset.Dataset, q Request) ([]Rule, error) {
	var rules []Rule
	for _, e := range Entries {
		one := Request{Mechanism: e.Name, Objective: q.Objective}
		misfit := e.fits(d)
		switch {
		case e.Takes == Rank && q.Rank != "" && misfit != nil:
			return nil, fmt.Errorf("%s: %w", Rank, misfit)
		case e.Takes == Rank && q.Rank == "", e.Base != "", misfit != nil:
			continue
		case e.Takes == Rank:
			one.Rank = q.Rank
		case e.Takes == Seed:
			one.Seed = q.Seed
		}
		r, err := Choose(one)
		if err != nil {
			return nil, err
		}
		rules = append(rules, r)
	}
	return rules, nil
}
