package input

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/generate"
	"github.com/truesite/truesite/internal/testkit"
)

func BenchmarkLoad(b *testing.B) {
	var file bytes.Buffer
	spec := generate.Spec{Seed: "1", Agents: 10_000_000, Length: 1000 * truesite.Unit, Mix: [3]int{1, 1, 1}, MaxWeight: 100}
	testkit.Must(0, spec.WriteAgents(&file))
	for name, size := range map[string]int64{"fast": blockSize, "general": 0} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(file.Len()))
			b.ReportAllocs()
			for b.Loop() {
				l := testkit.Must(newLoader(Options{Agents: Bytes("agents", file.Bytes()), SiteList: "0,1"}))
				l.blockSize = size
				testkit.Must(l.load())
			}
		})
	}
}

// BenchmarkLoadPoints projects a million rows onto a winding route of 10,000 vertices.
func BenchmarkLoadPoints(b *testing.B) {
	winding := func(lon float64) float64 { return 50 + math.Sin(3*lon)/2 + math.Sin(40*lon)/30 }
	line := []byte(`{"type": "LineString", "coordinates": [[0, 50]`)
	for i := 1; i < 10_000; i++ {
		line = fmt.Appendf(line, ",[%.6f, %.6f]", float64(i)/1000, winding(float64(i)/1000))
	}
	points, r := []byte("lat,lon\n"), rand.New(rand.NewPCG(11, 11))
	for range 1_000_000 {
		lon := 10 * r.Float64()
		points = fmt.Appendf(points, "%.6f,%.6f\n", winding(lon)+r.NormFloat64()/20, lon)
	}
	o := Options{Agents: Bytes("points", points), SiteList: "0,1", AlongRoute: true, Route: Bytes("line", append(line, "]}"...))}
	for b.Loop() {
		testkit.Must(Load(o))
	}
}
