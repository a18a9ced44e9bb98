// Package bridge gives the project's own packages what the root and package
// general have but do not export, since an exported name is a promise for good.
// Those two set the functions when they are initialized. They import this package,
// so their types appear here as any.
package bridge

import (
	"context"
	"math/big"
	"reflect"

	"github.com/truesite/truesite/internal/index"
)

// FromBlocks is truesite.NewInstance for agents that were read in parallel. It
// shares the blocks, without a copy. The sites are a []truesite.Site, and the
// instance is a *truesite.Instance.
var FromBlocks func(facilities int, sites any, blocks []index.Block) (instance any, err error)

// FromColumns is general.NewInstance for a caller who can measure all sites at once.
// It reads the agents while measure runs, and takes the columns over. The problem
// is a general.Problem with no Measure, and the instance is a *general.Instance.
var FromColumns func(ctx context.Context, problem any, measure MeasureAll) (instance any, err error)

// MeasureAll returns each site's distances to all places, in multiples of step.
// No 32-bit multiple of step may pass general.MaxDistance.
type MeasureAll func() (columns [][]uint32, step int64, err error)

// Heaviest returns the total weight of a *general.Instance, and the index of a
// heaviest agent for each combination of needs and strengths that has any weight.
// The instance must be as it was made, with no report changed.
var Heaviest func(instance any) (total int64, agents []int)

// Travel returns the sum of weight × distance to a site, over those who need a
// facility in a *general.Instance.
var Travel func(instance any, facility, site int) *big.Int

// DeclaredOnLine returns the declaration of a truesite.Mechanism, or the zero one.
var DeclaredOnLine func(mechanism any) Declaration

// DeclaredInGeneral does the same for a general.Mechanism.
var DeclaredInGeneral func(mechanism any) Declaration

// A Declaration is what a built-in rule promises to an audit. It names the rule
// that makes it, since any type that embeds the rule inherits its methods.
type Declaration struct {
	By        any
	DependsOn Dependence
}

// InheritedBy reports whether a mechanism has the declaration only by embedding.
func (d Declaration) InheritedBy(mechanism any) bool {
	own, author := reflect.TypeOf(mechanism), reflect.TypeOf(d.By)
	return d.By != nil && own != author && own != reflect.PointerTo(author)
}

// Of returns what is promised of a mechanism: nothing, if it only inherits d.
func (d Declaration) Of(mechanism any) Dependence {
	if d.InheritedBy(mechanism) {
		return Unknown
	}
	return d.DependsOn
}

// DependenceOf returns what a mechanism for the line declares about itself.
func DependenceOf(mechanism any) Dependence { return DeclaredOnLine(mechanism).Of(mechanism) }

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

	// LeastSum promises the least total cost, with ties broken in a fixed order.
	LeastSum

	// LeastMax promises the same of the largest cost.
	LeastMax

	// Elections promises that each facility goes to the minimax winner of the
	// election in the outcome, whose earmarks depend on no report.
	Elections

	// Turns promises that the outcome's turns come in an order that depends on no
	// place or need, and that a report has no effect before its agent's turn. She
	// leaves none of the facilities that she claims unplaced.
	Turns
)
