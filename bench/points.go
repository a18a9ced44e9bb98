//go:build unix

package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
)

// winding returns the latitude of a river that runs from longitude 0 to 10.
func winding(lon float64) float64 { return 50 + math.Sin(3*lon)/2 + math.Sin(40*lon)/30 }

// writeRiver writes a route of 10,000 vertices, five sites on it, and people who
// live some kilometres from it, in random order.
func (b *bench) writeRiver(people int) {
	b.write("river.geojson", func(w io.Writer) {
		fmt.Fprint(w, `{"type": "LineString", "coordinates": [[0, 50]`)
		for i := 1; i < 10_000; i++ {
			lon := float64(i) / 1000
			fmt.Fprintf(w, ",[%.6f, %.6f]", lon, winding(lon))
		}
		fmt.Fprintln(w, "]}")
	})
	b.write("quays.csv", func(w io.Writer) {
		fmt.Fprintln(w, "name,lat,lon")
		for lon := 1.0; lon < 10; lon += 2 {
			fmt.Fprintf(w, "Quay %v,%.6f,%.6f\n", lon, winding(lon), lon)
		}
	})
	b.write("points.csv", func(w io.Writer) {
		r := rand.New(rand.NewPCG(1, 1))
		fmt.Fprintln(w, "lat,lon,needs,weight")
		for range people {
			lon := 10 * r.Float64()
			lat := winding(lon) + r.NormFloat64()/20
			fmt.Fprintf(w, "%s,%s,%s,%d\n",
				degrees(lat), degrees(lon), twoNeeds[r.IntN(3)], 1+r.IntN(100))
		}
	})
}

// degrees writes a positive number with six decimals, much faster than %.6f does.
func degrees(x float64) string {
	millionths := int(x * 1e6)
	return fmt.Sprintf("%d.%06d", millionths/1e6, millionths%1e6)
}

var (
	onTheGlobe = []string{"points.csv", "--sites", "quays.csv"}
	onTheRoute = []string{"points.csv", "--sites", "quays.csv", "--route", "river.geojson"}
)

func (b *bench) route() {
	b.writeRiver(1_000_000)
	b.show("truesite decide", b.repeat(b.runs, onTheRoute...))
}

func (b *bench) points() {
	b.writeRiver(10_000_000)
	b.besideDuckDB([]string{"points.csv", "lat", "lon"},
		variant{label: "truesite, on the globe", args: onTheGlobe},
		variant{label: "truesite, onto the route", args: onTheRoute})
}
