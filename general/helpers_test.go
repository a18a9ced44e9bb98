package general

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/truesite/truesite"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: got %+v, want %+v", what, got, want)
	}
}

func spaceOf(g Geometry, places int, distance func(site, place int) truesite.Position) Space {
	measure := func(_ context.Context, site int, into []truesite.Position) error {
		for place := range into {
			into[place] = distance(site, place)
		}
		return nil
	}
	return Space{Geometry: g, Places: places, Measure: measure}
}

type edge struct {
	from, to int
	length   truesite.Position
}

// shortestPaths is Floyd and Warshall's method, for a connected network.
func shortestPaths(edges []edge) [][]truesite.Position {
	nodes := 0
	for _, e := range edges {
		nodes = max(nodes, e.from+1, e.to+1)
	}
	d := make([][]truesite.Position, nodes)
	for i := range d {
		d[i] = slices.Repeat([]truesite.Position{truesite.MaxPosition}, nodes)
		d[i][i] = 0
	}
	for _, e := range edges {
		d[e.from][e.to] = min(d[e.from][e.to], e.length)
		d[e.to][e.from] = d[e.from][e.to]
	}
	for via := range d {
		for i := range d {
			for j := range d {
				d[i][j] = min(d[i][j], d[i][via]+d[via][j])
			}
		}
	}
	return d
}

func second[T any](_ T, err error) error { return err }

// onLine returns a problem whose sites and agents have positions for places.
func onLine(facilities []string, sites []Site, agents ...Agent) Problem {
	const length = 100
	return Problem{
		Facilities: facilities,
		Sites:      sites,
		Agents:     slices.Values(agents),
		Space: spaceOf(Tree, length, func(site, place int) truesite.Position {
			x := truesite.Position(place - sites[site].Place)
			return max(x, -x) * truesite.Unit
		}),
	}
}
