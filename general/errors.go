package general

import (
	"errors"
	"fmt"

	"github.com/truesite/truesite"
)

// The faults that a [SiteError] reports.
var (
	// ErrNoSite marks a facility that no site with room suits.
	ErrNoSite = errors.New("no suitable site")

	// ErrNoRoom marks facilities that outnumber the free places that suit them.
	ErrNoRoom = errors.New("more facilities than places")

	// ErrOverfull marks a site with more facilities than its capacity.
	ErrOverfull = errors.New("more facilities than the site's capacity")

	// ErrUnsuitable marks a facility at a site that is not for it.
	ErrUnsuitable = errors.New("unsuitable site")

	// ErrBuilt marks a built facility that is given a second site.
	ErrBuilt = errors.New("already built")
)

// ErrTooLarge is returned in place of an answer that would take more than a
// fixed allowance of work.
var ErrTooLarge = errors.New("too large to work out exactly")

// A SiteError says which facilities do not fit which sites, in a problem or in a
// mechanism's placement.
type SiteError struct {
	Err        error // ErrNoSite, ErrNoRoom, ErrOverfull, ErrUnsuitable or ErrBuilt
	Facilities Set
	Sites      []int // for ErrNoSite, those that suit it but are full

	detail string
}

func (e *SiteError) Error() string { return fmt.Sprintf("%v: %s", e.Err, e.detail) }

// Unwrap returns e.Err.
func (e *SiteError) Unwrap() error { return e.Err }

// distanceError refuses a distance that is negative, or above [MaxDistance].
func distanceError(d truesite.Position, site, place int) error {
	return fmt.Errorf("the distance %v from site %d to place %d is %w: use 0 to %v",
		d, site, place, truesite.ErrRange, MaxDistance)
}

// A DetourError shows that a table is no metric: Agent is farther from Site than
// by the detour to ViaSite, on to the agent Via, and from her to Site.
type DetourError struct {
	Agent, Site  int
	Via, ViaSite int
}

func (e *DetourError) Error() string {
	return fmt.Sprintf("agent %d is farther from site %d than by way of site %d and agent %d",
		e.Agent, e.Site, e.ViaSite, e.Via)
}

// pastLimit refuses a size.
func pastLimit(what string, n, limit int) error {
	return fmt.Errorf("the number of %s, %d, is %w: the limit is %d",
		what, n, truesite.ErrRange, limit)
}
