package general

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/parallel"
)

// A matrix holds the distance from each site to each place.
type matrix struct {
	columns []column // one for each site
	places  int      // those that were measured

	// reported holds the rows of further places, which came with a report.
	reported [][]truesite.Position
}

// A column holds one site's distances. Measured lengths are whole millimetres or
// the like, so most columns fit in 32 bits once their common factor is taken out.
type column struct {
	narrow  []uint32 // in multiples of step; nil if they do not fit
	full    []uint64
	step    uint64 // divides every distance; 0 if all are 0
	longest uint64
}

// measure asks a space for all its distances.
func measure(ctx context.Context, space Space, sites int) (matrix, error) {
	if space.Measure == nil {
		return matrix{}, errors.New("the space has no Measure function")
	}
	m := matrix{columns: make([]column, sites), places: space.Places}
	// Measuring may be slow for few places too, as on a large network.
	workers := min(sites, parallel.Cores())
	buffers := make([][]truesite.Position, workers)
	err := parallel.Run(ctx, workers, sites, func(worker, site int) (err error) {
		if buffers[worker] == nil {
			buffers[worker] = make([]truesite.Position, space.Places)
		}
		distances := buffers[worker]
		clear(distances)
		if err := space.Measure(ctx, site, distances); err != nil {
			return err
		}
		m.columns[site], err = newColumn(site, distances)
		return err
	})
	return m, err
}

func newColumn(site int, distances []truesite.Position) (column, error) {
	var c column
	by := newDivisor(0)
	for place, d := range distances {
		if d < 0 || d > MaxDistance {
			return column{}, distanceError(d, site, place)
		}
		c.longest = max(c.longest, uint64(d))
		if by.quotient(uint64(d)) > by.largest {
			c.step = gcd(c.step, uint64(d))
			by = newDivisor(c.step)
		}
	}
	if by.quotient(c.longest) > math.MaxUint32 {
		c.full = make([]uint64, len(distances))
		for place, d := range distances {
			c.full[place] = uint64(d)
		}
		return c, nil
	}
	c.narrow = make([]uint32, len(distances))
	for place, d := range distances {
		c.narrow[place] = uint32(by.quotient(uint64(d)))
	}
	return c, nil
}

// adoptColumn takes over distances that are given in multiples of unit.
func adoptColumn(multiples []uint32, unit uint64) column {
	var common uint64
	for i := 0; i < len(multiples) && common != 1; i++ {
		common = gcd(uint64(multiples[i]), common)
	}
	if common > 1 {
		for i := range multiples {
			multiples[i] /= uint32(common)
		}
	}
	step := common * unit
	return column{narrow: multiples, step: step, longest: uint64(slices.Max(multiples)) * step}
}

// A divisor divides its multiples with one multiplication (Granlund and
// Montgomery, "Division by invariant integers using multiplication", 1994).
type divisor struct {
	inverse uint64 // of its odd part, modulo 2^64
	twos    int
	largest uint64 // the largest quotient of a multiple
}

func newDivisor(n uint64) divisor {
	if n == 0 {
		return divisor{inverse: 1} // only 0 is a multiple
	}
	twos := bits.TrailingZeros64(n)
	odd := n >> twos
	inverse := odd // right in three bits, and each of Newton's steps doubles that
	for range 5 {
		inverse *= 2 - odd*inverse
	}
	return divisor{inverse: inverse, twos: twos, largest: math.MaxUint64 / n}
}

// quotient is exact for a multiple, and above d.largest for any other number.
func (d divisor) quotient(n uint64) uint64 { return bits.RotateLeft64(n*d.inverse, -d.twos) }

// rows returns the number of places, the reported ones included.
func (m *matrix) rows() int { return m.places + len(m.reported) }

func (m *matrix) at(site, place int) uint64 {
	c := &m.columns[site]
	switch {
	case place >= m.places:
		return uint64(m.reported[place-m.places][site])
	case c.narrow != nil:
		return uint64(c.narrow[place]) * c.step
	}
	return c.full[place]
}

// gather returns the distances from a site to some places, in the buffer.
func (m *matrix) gather(buffer []uint64, site int, places []int32) []uint64 {
	buffer = buffer[:len(places)]
	narrow, step := m.columns[site].narrow, m.columns[site].step
	if narrow == nil || len(m.reported) > 0 {
		for i, place := range places {
			buffer[i] = m.at(site, int(place))
		}
		return buffer
	}
	for i, place := range places {
		buffer[i] = uint64(narrow[place]) * step
	}
	return buffer
}

// extent returns the longest distance, and the common factor of them all.
func (m *matrix) extent() (longest, step uint64) {
	for _, c := range m.columns {
		longest = max(longest, c.longest)
		step = gcd(step, c.step)
	}
	for _, row := range m.reported {
		for _, d := range row {
			longest = max(longest, uint64(d))
			step = gcd(step, uint64(d))
		}
	}
	return longest, step
}

// addPlace adds a place at these distances from the sites, and returns its index.
// Copies of m are not affected.
func (m *matrix) addPlace(distances []truesite.Position) (int, error) {
	if len(distances) != len(m.columns) {
		return 0, fmt.Errorf("%d distances for %d sites: give one each",
			len(distances), len(m.columns))
	}
	place := m.rows()
	for site, d := range distances {
		if d < 0 || d > MaxDistance {
			return 0, distanceError(d, site, place)
		}
	}
	m.reported = append(slices.Clip(m.reported), slices.Clone(distances))
	return place, nil
}
