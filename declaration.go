package truesite

import (
	"slices"

	"github.com/truesite/truesite/internal/bridge"
)

// declared returns what a built-in rule promises to an audit.
func declared(mechanism any) bridge.Declaration {
	if m, ok := mechanism.(interface{ declare() bridge.Declaration }); ok {
		return m.declare()
	}
	return bridge.Declaration{}
}

// overridden returns the built-in rule that m embeds, if m places differently on
// this instance, and otherwise nil. What m inherits from it is then not true of m.
func overridden(in *Instance, m Mechanism) Mechanism {
	d := declared(m)
	if !d.InheritedBy(m) {
		return nil
	}
	embedded := d.By.(Mechanism)
	own, _ := m.Place(in)
	theirs, _ := embedded.Place(in)
	if slices.Equal(own.Placement, theirs.Placement) {
		return nil
	}
	return embedded
}
