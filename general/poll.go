package general

import (
	"context"
	"math/bits"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/parallel"
)

// polls holds the earmarks, and the counts of the reports as they were first made.
type polls struct {
	byFacility []poll
	dealt      bool
}

// A poll is the vote on one facility. Its counts are in weight × strength, and
// are made only when they are asked for.
type poll struct {
	facility int
	earmarks []int
	voters   truesite.Weight
	votes    wide
	support  []memo[[]wide] // for each earmark, its votes against each other one
}

func (in *Instance) openPolls(ctx context.Context) (*polls, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	return in.polls.get(func() (*polls, error) {
		earmarks, err := newDealer(in.layout).deal(ctx, &in.distances)
		if err != nil {
			return nil, err
		}
		all := &polls{byFacility: make([]poll, len(in.facilities)), dealt: earmarks.Dealt}
		for f, sites := range earmarks.Sites {
			all.byFacility[f] = poll{
				facility: f,
				earmarks: sites,
				support:  make([]memo[[]wide], len(sites)),
			}
		}
		for _, b := range in.original.batches {
			for f := range b.needs.All() {
				p := &all.byFacility[f]
				p.voters += truesite.Weight(b.weight)
				p.votes = p.votes.plus(product(b.weight, b.strength(f)))
			}
		}
		return all, nil
	})
}

// Support returns the votes that prefer one of a facility's earmarks to each of
// them. The earmark is an index into [Election.Earmarks], and so are those of the
// result. For n agents and m earmarks the first call takes O(n·m) time, and later
// ones O(m).
func (in *Instance) Support(ctx context.Context, facility, earmark int) ([]Votes, error) {
	all, err := in.openPolls(ctx)
	if err != nil {
		return nil, err
	}
	support, err := in.support(ctx, &all.byFacility[facility], earmark)
	if err != nil {
		return nil, err
	}
	votes := make([]Votes, len(support))
	for b, n := range support {
		votes[b] = votesOf(n)
	}
	return votes, nil
}

// turnout returns the weight and the votes of those who need the facility.
func (in *Instance) turnout(p *poll) (voters truesite.Weight, votes wide) {
	voters, votes = p.voters, p.votes
	for _, c := range in.changes {
		if c.was.needs.Has(p.facility) {
			voters -= c.was.weight
		}
		if c.now.needs.Has(p.facility) {
			voters += c.now.weight
		}
		votes = votes.minus(c.was.votes(p.facility)).plus(c.now.votes(p.facility))
	}
	return voters, votes
}

// votes returns her weight × strength for a facility, or 0 if she does not need it.
func (who person) votes(f int) wide {
	if !who.needs.Has(f) {
		return wide{}
	}
	return product(who.weight, who.strength(f))
}

// support returns the votes that prefer earmark a to each earmark. The caller
// must not change them.
func (in *Instance) support(ctx context.Context, p *poll, a int) ([]wide, error) {
	counted, err := p.support[a].get(func() ([]wide, error) { return in.count(ctx, p, a) })
	if err != nil || len(in.changes) == 0 {
		return counted, err
	}
	support := append([]wide(nil), counted...)
	for _, c := range in.changes {
		was, now := c.was.votes(p.facility), c.now.votes(p.facility)
		for b, rival := range p.earmarks {
			if in.prefers(c.was, p.earmarks[a], rival) {
				support[b] = support[b].minus(was)
			}
			if in.prefers(c.now, p.earmarks[a], rival) {
				support[b] = support[b].plus(now)
			}
		}
	}
	return support, nil
}

// prefers reports whether site a is nearer to her than b, or as near and earlier.
func (in *Instance) prefers(who person, a, b int) bool {
	toA, toB := in.distances.at(a, who.place), in.distances.at(b, who.place)
	return toA < toB || toA == toB && a < b
}

// count is [Instance.support] for the reports as they were first made.
func (in *Instance) count(ctx context.Context, p *poll, a int) ([]wide, error) {
	d, n := in.original, len(p.earmarks)
	measured := matrix{columns: in.distances.columns, places: in.distances.places}
	workers := workersFor(d.points * n)
	buffers := d.buffers(2 * workers)
	sums := make([]wide, workers*n)
	err := parallel.Run(ctx, workers, len(d.batches), func(worker, i int) error {
		voters := d.batches[i]
		if !voters.needs.Has(p.facility) {
			return nil
		}
		strength := voters.strength(p.facility)
		mine := sums[worker*n:]
		toA := measured.gather(buffers[2*worker], p.earmarks[a], voters.places)
		for b, rival := range p.earmarks {
			toB := measured.gather(buffers[2*worker+1], rival, voters.places)
			var weight uint64
			if a < b {
				weight = voters.weight - weightNearer(voters.weights, toB, toA)
			} else {
				weight = weightNearer(voters.weights, toA, toB)
			}
			mine[b] = mine[b].plus(product(weight, strength))
		}
		return nil
	})
	for i, sum := range sums[n:] {
		sums[i%n] = sums[i%n].plus(sum)
	}
	return sums[:n], err
}

// weightNearer adds up the weights for which near is less than far. It does so
// without a branch, which the processor could not predict.
func weightNearer(weights, near, far []uint64) uint64 {
	near, far = near[:len(weights)], far[:len(weights)]
	var sum uint64
	for i, w := range weights {
		_, less := bits.Sub64(near[i], far[i], 0)
		sum += w & -less
	}
	return sum
}
