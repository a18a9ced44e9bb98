package wkb

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/testkit"
)

// encode writes a geometry: an int is a count, a float64 a coordinate, and bytes a part.
func encode(order binary.AppendByteOrder, code uint32, content ...any) []byte {
	data := []byte{0}
	if order == binary.LittleEndian {
		data[0] = 1
	}
	data = order.AppendUint32(data, code)
	for _, item := range content {
		switch item := item.(type) {
		case int:
			data = order.AppendUint32(data, uint32(item))
		case float64:
			data = order.AppendUint64(data, math.Float64bits(item))
		case []byte:
			data = append(data, item...)
		}
	}
	return data
}

var (
	le, be = binary.LittleEndian, binary.BigEndian

	segment  = encode(be, 2002, 2, 0., 0., 9., 1., 0., 9.)
	examples = map[string][]byte{
		"{[{1 2}] [] [] []}":              encode(le, 3001, 1., 2., 9., 9.),
		"{[{3 4}] [] [] []}":              encode(be, point|hasHeight|hasSystem, 4326, 3., 4., 9.),
		"{[] [] [] []}":                   encode(le, point, math.NaN(), math.NaN()),
		"{[{1 2}] [[{0 0} {1 0}]] [] []}": encode(le, collection, 2, segment, encode(le, 1001, 1., 2., 9.)),
		"{[] [[{0 0} {1 0} {1 1}]] [] []}": encode(le, compoundCurve, 2, segment,
			encode(le, lineString, 2, 1., 0., 1., 1.)),
		"{[] [] [[[{0 0} {1 0} {1 1}]]] []}": encode(be, polygon, 1, 3, 0., 0., 1., 0., 1., 1.),
		"{[] [] [[[{0 0} {1 0}]]] []}":       encode(le, multiSurface, 1, encode(le, curvePolygon, 1, segment)),
		"{[] [[{0 0} {1 1} {2 2}]] [] []}":   encode(le, circularString, 3, 0., 0., 1., 1., 2., 2.),
	}
)

func TestRead(t *testing.T) {
	for want, data := range examples {
		var g layer.Geometry
		if _, err := Read(data, &g); err != nil || fmt.Sprint(g) != want {
			t.Errorf("got %v, %v; want %s", g, err, want)
		}
		for size := range data {
			if _, err := Read(data[:size], &g); err == nil {
				t.Errorf("%s was read from its first %d bytes", want, size)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	deep := slices.Repeat(encode(le, collection, 1), 100)
	for want, data := range map[string][]byte{
		"type 16": encode(le, 16, 0),
		"cut off": encode(le, lineString, math.MaxInt32),
		"garbled": append(deep, segment...),
	} {
		_, err := Read(data, new(layer.Geometry))
		testkit.Mentions(t, err, want)
	}
}

func TestArcsKeepTheirLength(t *testing.T) {
	for quarters, controls := range map[float64][]any{
		2: {3, 0., 1., 1., 0., 0., -1.},
		3: {3, 1., 0., 0., 1., 0., -1.},
		4: {3, 1., 0., -1., 0., 1., 0.},
	} {
		var g layer.Geometry
		arcs := testkit.Must(Read(encode(le, circularString, controls...), &g))
		length, line := 0.0, g.Lines[0]
		for i := 1; i < len(line); i++ {
			length += math.Hypot(line[i].X-line[i-1].X, line[i].Y-line[i-1].Y)
		}
		if want := quarters * math.Pi / 2; !arcs || math.Abs(length/want-1) > 0.00021 {
			t.Errorf("%v: got %f, want %f", controls, length, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, data := range examples {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var g layer.Geometry
		_, _ = Read(data, &g)
		if points := len(slices.Concat(g.Lines...)); points > 6*len(data) {
			t.Errorf("%d bytes gave %d points", len(data), points)
		}
	})
}
