package general

import (
	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/index"
)

// agentsPerPage is few enough for a draft to stay in the processor's cache.
const agentsPerPage = 1 << 12

// A page holds consecutive entries of a roster, mostly in 6 to 8 bytes each.
type page struct {
	places, profiles index.Column[int32]
	weights          index.Column[truesite.Weight]
}

func (p *page) at(i int) entry {
	return entry{place: p.places.At(i), profile: p.profiles.At(i), weight: p.weights.At(i)}
}

// A draft gathers the entries of one page after another.
type draft struct {
	places, profiles []int32
	weights          []truesite.Weight
}

func (d *draft) add(e entry) {
	d.places = append(d.places, e.place)
	d.profiles = append(d.profiles, e.profile)
	d.weights = append(d.weights, e.weight)
}

// pack returns the page, and empties the draft.
func (d *draft) pack() page {
	p := page{
		places:   index.Pack(d.places),
		profiles: index.Pack(d.profiles),
		weights:  index.Pack(d.weights),
	}
	d.places, d.profiles, d.weights = d.places[:0], d.profiles[:0], d.weights[:0]
	return p
}
