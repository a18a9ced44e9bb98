// Package osm reads OpenStreetMap data, as PBF or as XML.
//
// A file is cut into blocks that all cores decode at once. One pass keeps the
// wanted ways, and a second the locations of their nodes and nothing else. So
// the order of the file does not matter, and memory grows with the roads alone.
//
// The decoders are written here because the module paulmach/osm makes an object
// of every node before a caller can drop it, and links a MongoDB driver.
package osm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/parallel"
)

// Credit is the attribution that the licence of the data asks for.
const Credit = "© OpenStreetMap contributors, under the Open Database License " +
	"(openstreetmap.org/copyright)"

// Limits that no real object comes near: the OpenStreetMap server takes 2,000
// nodes for a way, and objects have a few hundred tags at most.
const (
	maxWayNodes = 1 << 20
	maxTags     = 1 << 14
)

var (
	errHistory = errors.New("it holds the history of the map, with deleted and older objects; " +
		"download an extract of the present map")
	errLargeObject = fmt.Errorf("an object is past the limit of %d nodes or %d tags",
		maxWayNodes, maxTags)
)

// A location is a latitude and a longitude in units of 1e-7 degrees, which is how
// OpenStreetMap stores them. The zero location is unknown.
type location uint64

const unitsPerDegree = 1e7

// latitudeBias makes every known location other than zero.
const latitudeBias = 90*unitsPerDegree + 1

// locate returns the unknown location for a point that is not on the globe.
func locate(lat, lon float64) location {
	if !(math.Abs(lat) <= 90 && math.Abs(lon) <= 180) {
		return 0
	}
	y, x := int64(math.Round(lat*unitsPerDegree)), int32(math.Round(lon*unitsPerDegree))
	return location(y+latitudeBias)<<32 | location(uint32(x))
}

func (l location) point() geo.Point {
	return geo.Point{
		X: float64(int32(l)) / unitsPerDegree,
		Y: float64(int64(l>>32)-latitudeBias) / unitsPerDegree,
	}
}

// An object is a node, a way or a relation. Its lists are reused for the next.
type object struct {
	id        int64
	tags      tags
	at        location   // of a node
	nodes     []int64    // of a way
	locations []location // of those nodes, if the way carries them
}

// A visitor takes the objects of a block. What it has no function for is skipped.
type visitor struct {
	node, way, relation func(*object) error
	nodeTags            bool // whether node needs them
}

// A block is a stretch of the file that can be decoded by itself.
type block struct {
	offset   int64
	size     int
	unpacked int // its size then, in PBF
	line     int // on which it starts, in XML

	// What it was found to hold.
	decoded, hasNodes, hasWays bool
}

// A decoder reads blocks, on one goroutine.
type decoder interface {
	decode(b *block, data []byte, v visitor) error
}

// A file is a source in either encoding.
type file struct {
	source     *format.Source
	options    layer.Options
	blocks     []block
	sorted     bool // whether it declares that all nodes come before the first way
	newDecoder func() decoder
	done       int64 // blocks, over both passes
}

// A splitter fills in the blocks and the decoder of a file.
type splitter func(context.Context, *file) error

// layers returns the one layer of a file: the objects that the options select.
func layers(s *format.Source, o layer.Options, split splitter) ([]layer.Layer, error) {
	roads, err := roadsFor(o.Travel)
	if err != nil {
		return nil, err
	}
	read := func(ctx context.Context, scan *layer.Scan) error {
		f := &file{source: s, options: o}
		if err := split(ctx, f); err != nil {
			return err
		}
		scan.Credit = Credit
		if scan.Want == layer.Lines {
			return f.readLines(ctx, roads, scan)
		}
		return f.readPlaces(ctx, scan)
	}
	return []layer.Layer{{Name: o.Layer, Kind: layer.Any, RowWord: "object", Read: read}}, nil
}

// pass decodes the blocks on all cores, from the last to the first. For each,
// begin returns its visitor or false to skip it, and end is then called.
func (f *file) pass(ctx context.Context, begin func(i int) (visitor, bool), end func(i int)) error {
	var reporting sync.Mutex
	workers := parallel.Cores()
	buffers, decoders := make([][]byte, workers), make([]func() decoder, workers)
	for worker := range decoders {
		decoders[worker] = sync.OnceValue(f.newDecoder)
	}
	return parallel.Run(ctx, workers, len(f.blocks), func(worker, n int) error {
		i := len(f.blocks) - 1 - n
		if v, wanted := begin(i); wanted {
			b := &f.blocks[i]
			buffers[worker] = resize(buffers[worker], b.size)
			data, err := f.source.Fill(buffers[worker], b.offset)
			if err != nil {
				return err
			}
			if err := decoders[worker]().decode(b, data, v); err != nil {
				return err
			}
			b.decoded = true
			end(i)
		}
		if f.options.Progress != nil {
			reporting.Lock()
			defer reporting.Unlock()
			f.done++
			f.options.Progress(f.done, 2*int64(len(f.blocks)))
		}
		return nil
	})
}

// resize returns a buffer of the given length, whose content is undefined.
func resize(buffer []byte, length int) []byte {
	if cap(buffer) < length {
		return make([]byte, length, length+length/4)
	}
	return buffer[:length]
}
