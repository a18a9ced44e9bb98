package geo

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSame(t *testing.T) {
	utm := System{Planar: true, Name: "UTM 33N", Unit: "m", Code: "EPSG:32633", Definition: "tm 15"}
	for name, tt := range map[string]struct {
		other System
		want  bool
	}{
		"the globe":             {System{}, false},
		"bare x and y":          {System{Planar: true}, true},
		"x and y in feet":       {System{Planar: true, Unit: "ft"}, false},
		"the same code":         {System{Planar: true, Name: "Other", Code: "EPSG:32633"}, true},
		"another code":          {System{Planar: true, Name: "UTM 33N", Code: "EPSG:32634"}, false},
		"the same definition":   {System{Planar: true, Name: "Other", Definition: "tm 15"}, true},
		"another definition":    {System{Planar: true, Name: "UTM 33N", Definition: "tm 21"}, false},
		"only the same name":    {System{Planar: true, Name: "UTM 33N"}, true},
		"only a different name": {System{Planar: true, Name: "UTM 34N"}, false},
	} {
		if utm.Same(tt.other) != tt.want || tt.other.Same(utm) != tt.want {
			t.Errorf("%s: want %v", name, tt.want)
		}
	}
}

func TestTheSeriesAgreesWithTheArcsine(t *testing.T) {
	for chord := 1e-12; chord < 2; chord *= 1.01 {
		want := 2 * EarthRadius * math.Asin(chord/2)
		if got := Km(chord); math.Abs(got/want-1) > 1e-15 {
			t.Fatalf("a chord of %v is %v km, not %v", chord, got, want)
		}
	}
}

func TestVectorsAgreeWithSincos(t *testing.T) {
	points := []Point{{X: -180, Y: -90}, {X: 360, Y: 90}}
	r := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		points = append(points, Point{X: 540*r.Float64() - 180, Y: 180*r.Float64() - 90})
	}
	vectors := make([]Vector, len(points))
	Surface{}.Vectors(points, vectors)
	for i, p := range points {
		if apart := Chord(vectors[i], p.Vector()); apart > 2e-15 {
			t.Fatalf("%v is %v off", p, apart)
		}
	}
}
