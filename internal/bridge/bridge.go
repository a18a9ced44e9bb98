// Package bridge gives the project's own packages two things that the root
// package has but does not export, since an exported name is a promise for good.
// The root sets the functions when it is initialized. It imports this package, so
// its types appear here as any.
package bridge

import "github.com/truesite/truesite/internal/index"

// FromBlocks is truesite.NewInstance for agents that were read in parallel. It
// takes the blocks over without a copy. The sites are a []truesite.Site, and the
// instance is a *truesite.Instance.
var FromBlocks func(facilities int, sites any, blocks []index.Block) (instance any, err error)

// DependenceOf returns what a truesite.Mechanism declares about itself. It is
// [Unknown] for every type outside the root, even one that embeds a built-in rule.
var DependenceOf func(mechanism any) Dependence

// A Dependence says how much of the reports a rule's outcome depends on. It lets
// an audit cover every real report in finitely many runs.
type Dependence int

const (
	// Unknown promises nothing.
	Unknown Dependence = iota

	// Cells promises that the rule compares a report only with the borders
	// (a[j] + a[j+k])/2 of the windows and, if k is 2, with the midpoints
	// (a[j] + a[j+1])/2 of adjacent sites. A border belongs to the cell on its
	// left, and agents of one need, weight and cell are interchangeable.
	Cells

	// Quantiles promises Cells, and that a report which changes nothing for an
	// agent changes nothing for a lighter one of the same need and cell.
	Quantiles

	// LeastSum and LeastMax promise the optimum of that objective, with ties
	// broken in a fixed order.
	LeastSum
	LeastMax
)
