package general

import (
	"context"
	"math/big"

	"github.com/truesite/truesite/internal/bridge"
	"github.com/truesite/truesite/internal/parallel"
)

// This file has what the command needs for millions of agents, and others do not.

func init() {
	bridge.FromColumns = func(ctx context.Context, p any, measure bridge.MeasureAll) (any, error) {
		return fromColumns(ctx, p.(Problem), measure)
	}
	bridge.Heaviest = func(instance any) (int64, []int) {
		in := instance.(*Instance)
		return int64(in.weight), in.roster.heaviestAgents()
	}
	bridge.Travel = func(instance any, facility, site int) *big.Int {
		return instance.(*Instance).travel(facility, site).big()
	}
}

func fromColumns(ctx context.Context, p Problem, measure bridge.MeasureAll) (*Instance, error) {
	var in *Instance
	distances := matrix{places: p.Space.Places}
	tasks := []func() error{
		func() (err error) {
			in, err = newUnmeasured(ctx, p)
			return err
		},
		func() error {
			columns, step, err := measure()
			if err != nil {
				return err
			}
			distances.columns = make([]column, len(columns))
			return parallel.Each(ctx, len(columns), func(site int) {
				distances.columns[site] = adoptColumn(columns[site], uint64(step))
			})
		},
	}
	err := parallel.Run(ctx, parallel.Cores(), len(tasks), func(_, i int) error { return tasks[i]() })
	if err != nil {
		return nil, err
	}
	in.distances = distances
	return in, nil
}

// travel returns the sum of weight × distance to a site, over those who need facility f.
func (in *Instance) travel(f, site int) wide {
	d := in.demand()
	buffer := d.buffers(1)[0]
	var sum wide
	for _, b := range d.batches {
		if b.needs.Has(f) {
			sum = sum.plus(dot(b.weights, in.distances.gather(buffer, site, b.places)))
		}
	}
	return sum
}
