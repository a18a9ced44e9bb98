package input

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/testkit"
)

// madeUp returns a file with a header and n rows.
func madeUp(header string, n int, row func(r *rand.Rand, text []byte) []byte) *format.Source {
	r, text := rand.New(rand.NewPCG(11, 11)), []byte(header+"\n")
	for range n {
		text = append(row(r, text), '\n')
	}
	return format.Bytes("made up", text)
}

func measure(b *testing.B, rows int, o Options) {
	b.ReportAllocs()
	b.ResetTimer()
	for b.Loop() {
		testkit.Must(Read(b.Context(), o))
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
}

// BenchmarkRead reads a million rows with needs and weights, in each ordinary form.
func BenchmarkRead(b *testing.B) {
	const rows = 1_000_000
	straight := file("route", `{"type": "LineString", "coordinates": [[20, 50], [21, 50]]}`)
	stops := file("stops", "lat,lon\n50,20\n50,21\n")
	point := func(r *rand.Rand) string {
		return fmt.Sprintf("%.6f,%.6f", 50+r.Float64()/100, 20+r.Float64())
	}
	for _, form := range []struct {
		name, header string
		place        func(*rand.Rand) string
		options      Options
	}{
		{"plain", "position", func(r *rand.Rand) string {
			return fmt.Sprintf("%.3f", 1000*r.Float64())
		}, at("0,1")},
		{"names", "name,position", func(r *rand.Rand) string {
			return fmt.Sprintf("Home %d,%.3f", r.Int64(), 1000*r.Float64())
		}, at("0,1")},
		{"units", "position", func(r *rand.Rand) string {
			return fmt.Sprintf("%.1f %s", 1000*r.Float64(), []string{"m", "km"}[r.IntN(2)])
		}, at("0 km,1 km")},
		{"times", "time", func(r *rand.Rand) string {
			return fmt.Sprintf("%d:%02d", 8+r.IntN(10), r.IntN(60))
		}, at("9:00,12:00")},
		{"dates", "time", func(r *rand.Rand) string {
			return fmt.Sprintf("2026-03-%02d %02d:%02d", 1+r.IntN(31), r.IntN(24), r.IntN(60))
		}, at("2026-03-01,2026-03-09")},
		{"route", "lat,lon", point, Options{Sites: stops, Route: straight}},
		{"globe", "lat,lon", point, Options{Sites: stops}},
	} {
		b.Run(form.name, func(b *testing.B) {
			o := form.options
			o.Agents = madeUp(form.header+",needs,weight", rows, func(r *rand.Rand, text []byte) []byte {
				needs := []string{"F1", "F2", "both"}[r.IntN(3)]
				return fmt.Appendf(text, "%s,%s,%d", form.place(r), needs, 1+r.IntN(100))
			})
			measure(b, rows, o)
		})
	}
}

// BenchmarkReadPoints projects a million rows onto a winding route of 10,000 vertices.
func BenchmarkReadPoints(b *testing.B) {
	const rows = 1_000_000
	winding := func(lon float64) float64 { return 50 + math.Sin(3*lon)/2 + math.Sin(40*lon)/30 }
	line := []byte(`{"type": "LineString", "coordinates": [[0, 50]`)
	for i := 1; i < 10_000; i++ {
		line = fmt.Appendf(line, ",[%.6f, %.6f]", float64(i)/1000, winding(float64(i)/1000))
	}
	points := madeUp("lat,lon", rows, func(r *rand.Rand, text []byte) []byte {
		lon := 10 * r.Float64()
		return fmt.Appendf(text, "%.6f,%.6f", winding(lon)+r.NormFloat64()/20, lon)
	})
	route := format.Bytes("line", append(line, "]}"...))
	measure(b, rows, Options{Agents: points, SiteList: "0,1", AlongRoute: true, Route: route})
}

// BenchmarkReadCity reads a grid of a million nodes, and a million people at them.
func BenchmarkReadCity(b *testing.B) {
	const side, people = 1000, 1_000_000
	r, edges := rand.New(rand.NewPCG(1, 1)), []byte("from,to,length\n")
	for node := range side * side {
		if node%side < side-1 {
			edges = fmt.Appendf(edges, "n%d,n%d,%d\n", node, node+1, 20+r.IntN(180))
		}
		if node+side < side*side && (node%side == 0 || r.IntN(100) < 35) {
			edges = fmt.Appendf(edges, "n%d,n%d,%d\n", node, node+side, 20+r.IntN(180))
		}
	}
	needs := []string{"Clinic", "Library", "Pool", "Clinic;Pool", "Clinic;Library;Pool"}
	measure(b, people, Options{
		Network: format.Bytes("edges", edges),
		Sites: madeUp("node", 100, func(r *rand.Rand, text []byte) []byte {
			return fmt.Appendf(text, "n%d", r.IntN(side*side))
		}),
		Agents: madeUp("node,needs,weight", people, func(r *rand.Rand, text []byte) []byte {
			return fmt.Appendf(text, "n%d,%s,%d", r.IntN(side*side), needs[r.IntN(len(needs))], 1+r.IntN(5))
		}),
	})
}

// BenchmarkReadSites reads as many sites as a large study has.
func BenchmarkReadSites(b *testing.B) {
	const rows = 100_000
	sites := madeUp("position", rows, func(r *rand.Rand, text []byte) []byte {
		return fmt.Appendf(text, "%.3f", 1000*r.Float64())
	})
	measure(b, rows, Options{Agents: file("agents", "1\n"), Sites: sites})
}
