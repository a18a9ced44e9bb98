// Package truesite places facilities on candidate sites along a line, from
// positions that people report themselves, by rules under which nobody gains
// by lying.
//
// An [Instance] holds the sites and the agents. An agent's cost is her distance
// to the farthest facility that she needs. A [Mechanism] chooses the sites, and
// [Decide] measures its choice against the exact optimum of an [Objective].
//
// Use [Balanced] for the total distance and [Anchored] for the worst distance:
// no deterministic strategyproof rule has a better guarantee. [Median],
// [Leftmost] and [Rank] are the rules of the paper that defines the model:
//
//	Zhao, Liu, Fang and Nong, "Constrained Heterogeneous Two-facility
//	Location Games with Max-variant Cost".
//
// An instance is compulsory when everyone needs every facility, and may then
// have any number of them. Otherwise it is optional, and has two.
//
// Off a line, or when needs differ among more than two facilities, use package
// [github.com/truesite/truesite/general].
//
// All arithmetic is exact, and the order of the sites and agents never changes
// an outcome. Instances are immutable and safe for concurrent use.
package truesite
