package report

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/report/prose"
)

// elections gives each facility's vote a section.
func (d *Decision) elections() []prose.Section {
	var sections []prose.Section
	for f := range d.Votes {
		sections = append(sections, prose.Section{Title: d.Data.Facilities[f], Text: d.Election(f)})
	}
	return sections
}

// Election tells a resident why a facility went where it did: who voted, which
// site beat which, what it would take to change that, and what the optimum does.
func (d *Decision) Election(f int) string {
	v := d.Votes[f]
	winner, users := called(d.Data, v.Winner), prose.People(v.Voters)
	switch {
	case isBuilt(d.Data, f, v.Winner):
		return fmt.Sprintf("Built already, at %s. It is needed by %s.", winner, users)
	case v.Voters == 0:
		return fmt.Sprintf("Nobody needs it, so it takes %s, the first site on its list.", winner)
	case !v.Contested():
		return sentences(fmt.Sprintf("It is needed by %s, and %s is the only site on its list.", users, winner),
			d.saving(f))
	}
	voters := "The " + users + " who need it"
	if v.Voters == truesite.Person {
		voters = "The one person who needs it"
	}
	voted := voters + " voted."
	if v.Votes.String() != v.Voters.String() {
		voted = fmt.Sprintf("%s had %s, counted by the strength of the need.", voters, votes(v.Votes))
	}
	return sentences(voted, d.outcome(v), margin(v), d.saving(f))
}

// outcome gives the winner's closest contest.
func (d *Decision) outcome(v decision.Vote) string {
	closest := v.Closest[0]
	winner, rival := called(d.Data, v.Winner), called(d.Data, closest.Rival)
	ours, theirs := axis.Grouped(closest.For.String()), axis.Grouped(closest.Against.String())
	score := fmt.Sprintf("by %s to %s", ours, theirs)
	if closest.For == closest.Against {
		score = fmt.Sprintf("on a tie of %s each, which goes to the site earlier in the list", ours)
	}
	switch {
	case !v.Clear:
		defeat := fmt.Sprintf("%s to %s against %s", ours, theirs, rival)
		if closest.For == closest.Against {
			defeat = "a tie of " + ours + " each"
		}
		why := "its worst defeat is the mildest"
		if v.Margin.Rat().Sign() == 0 {
			why = "it is the earliest of the sites whose worst defeat is the mildest"
		}
		return fmt.Sprintf("The votes run in a circle: every site loses to some other. %s wins as %s, %s.",
			winner, why, defeat)
	case len(v.Closest) == 1:
		return fmt.Sprintf("%s beat %s %s.", winner, rival, score)
	}
	return fmt.Sprintf("%s beat each of the %d other sites on the list; the closest was %s, %s.",
		winner, len(v.Closest), rival, score)
}

func margin(v decision.Vote) string {
	if v.Margin.Rat().Sign() == 0 {
		return "It has no margin over the next best site."
	}
	// Fewer votes than the margin cannot move it. As many may not be enough.
	return fmt.Sprintf("At least %s would have to change to move it.", votes(v.Margin))
}

func votes(v general.Votes) string {
	if v.String() == "1" {
		return "1 vote"
	}
	return axis.Grouped(v.String()) + " votes"
}

// saving says what the optimum's site for a facility would do for its users.
func (d *Decision) saving(f int) string {
	v, site, name := d.Votes[f], d.Optimum.Sites[f], optimumName(d.Optimum)
	if site == v.Winner {
		return "The " + name + " has it there too."
	}
	where := called(d.Data, site)
	if !slices.Contains(v.Earmarks, site) {
		where += ", which is not on its list"
	}
	distance := d.Data.Axis.Rounded(new(big.Rat).Abs(v.Saving))
	effect := distance + " farther from them on average"
	switch {
	case v.Saving.Sign() == 0:
		effect = "as near to them on average"
	case v.Saving.Sign() > 0:
		effect = distance + " nearer to them on average"
	case d.Rule.Objective == truesite.Sum && len(d.Votes) > 1 && !d.Strengths && !prose.IsOne(d.Ratio):
		effect += ", but a better fit with the other sites"
	}
	return fmt.Sprintf("The %s has it at %s: %s.", name, where, effect)
}

func dealtText(dealt bool) string {
	if !dealt {
		return ""
	}
	return "Some sites have no room for all the facilities that they suit, so they were dealt out " +
		"before the vote, with no regard to any report. Publish the lists with the survey: truesite earmark prints them."
}
