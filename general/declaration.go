package general

import "github.com/truesite/truesite/internal/bridge"

// This file has what the rules promise to an audit. A rule that is not here
// promises nothing.

func (m Majority) declare() bridge.Declaration {
	return bridge.Declaration{By: m, DependsOn: bridge.Elections}
}

func (s Sortition) declare() bridge.Declaration {
	return bridge.Declaration{By: s, DependsOn: bridge.Turns}
}

func init() {
	bridge.DeclaredInGeneral = func(mechanism any) bridge.Declaration {
		if m, ok := mechanism.(interface{ declare() bridge.Declaration }); ok {
			return m.declare()
		}
		return bridge.Declaration{}
	}
}
