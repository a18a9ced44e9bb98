package truesite

import (
	"reflect"
	"slices"

	"github.com/truesite/truesite/internal/bridge"
)

// A declaration is what a built-in rule promises to an audit. It names the rule
// that makes it, since any type that embeds the rule inherits its methods.
type declaration struct {
	by        Mechanism
	dependsOn bridge.Dependence
}

// declared returns the declaration of a mechanism, if it has one, and whether it
// has it only by embedding a built-in rule.
func declared(mechanism any) (d declaration, inherited bool) {
	m, ok := mechanism.(interface{ declare() declaration })
	if !ok {
		return declaration{}, false
	}
	d = m.declare()
	own, author := reflect.TypeOf(m), reflect.TypeOf(d.by)
	return d, own != author && own != reflect.PointerTo(author)
}

func dependenceOf(mechanism any) bridge.Dependence {
	d, inherited := declared(mechanism)
	if inherited {
		return bridge.Unknown
	}
	return d.dependsOn
}

// overridden returns the built-in rule that m embeds, if m places differently on
// this instance, and otherwise nil. What m inherits from it is then not true of m.
func overridden(in *Instance, m Mechanism) Mechanism {
	d, inherited := declared(m)
	if !inherited {
		return nil
	}
	own, _ := m.Place(in)
	embedded, _ := d.by.Place(in)
	if slices.Equal(own.Placement, embedded.Placement) {
		return nil
	}
	return d.by
}
