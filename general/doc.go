// Package general places any number of facilities in any space, for people who
// report both where they are and what they need.
//
// It takes distances, and knows nothing of maps. Describe a [Problem], check and
// measure it with [NewInstance], and pass it to [Decide] with a [Mechanism]:
//
//   - [Majority] holds a vote for each facility. On a line or a tree nobody gains
//     by lying alone. Elsewhere it says how many votes could change the result.
//   - [Sortition] lets people choose in a random order. In any draw and any space,
//     nobody gains by lying alone, and no group has a lie that pays every member.
//   - [Optimal] has the least cost, and can be manipulated.
//
// Facilities, sites, agents and places are known by their indexes, counted from
// 0. The order of the sites breaks every tie. All arithmetic is exact.
//
// For two facilities on a line and needs that are public, package [truesite] has
// rules that draw no lots, hold against groups, and have a guarantee on every
// instance. The proofs for this package are in docs/proofs-general.md.
package general
