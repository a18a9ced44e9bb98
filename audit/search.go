package audit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/truesite/truesite"
)

// A search is one audit in progress.
type search struct {
	Options
	in        *truesite.Instance
	mechanism truesite.Mechanism
	honest    prospect
	suspects  []member            // from left to right
	slots     []truesite.Position // a site stands once for each facility that fits
	spots     []truesite.Position // the same without repeats

	stopped func() bool
	runs    int64
	coarse  atomic.Bool // whether a report that matters is not a Position
}

func newSearch(in *truesite.Instance, m truesite.Mechanism, o Options) (s *search, err error) {
	s = &search{Options: o, in: in, mechanism: builtIn(m)}
	if s.honest, err = evaluate(in, s.mechanism); err != nil {
		return nil, err
	}
	for _, site := range in.Sites() {
		s.slots = append(s.slots, slices.Repeat([]truesite.Position{site.Position}, min(site.Capacity, in.Facilities()))...)
	}
	s.spots = sortedSet(slices.Clone(s.slots))
	among := slices.Compact(slices.Sorted(slices.Values(o.Among)))
	if len(among) > 0 && (among[0] < 0 || among[len(among)-1] >= in.Len()) {
		return nil, fmt.Errorf("an index in %v is %w: they run from 0 to %d", o.Among, truesite.ErrRange, in.Len()-1)
	}
	for i, a := range in.Agents() {
		if _, listed := slices.BinarySearch(among, i); a.Weight > 0 && (listed || o.Among == nil) {
			s.suspects = append(s.suspects, member{i, a})
		}
	}
	slices.SortFunc(s.suspects, compareMembers)
	return s, nil
}

// magnified returns the search on an instance four times the size, where every
// border is whole and so is a point between any two. It is nil if there is none.
func (s *search) magnified() *search {
	const factor = 4
	fits := true
	scale := func(x truesite.Position) truesite.Position {
		fits = fits && max(x, -x) < truesite.MaxPosition/factor
		return x * factor
	}
	m := s.mechanism
	if a, ok := m.(truesite.Anchored); ok && a.Anchor != nil {
		m = truesite.Anchored{Anchor: new(scale(*a.Anchor))}
	}
	sites := s.in.Sites()
	for i := range sites {
		sites[i].Position = scale(sites[i].Position)
	}
	var agents []truesite.Agent
	for _, a := range s.in.Agents() {
		a.Position = scale(a.Position)
		agents = append(agents, a)
	}
	in, err := truesite.NewInstance(s.in.Facilities(), sites, agents)
	if _, own := m.(Stepwise); err != nil || own || !fits {
		return nil
	}
	fine, _ := newSearch(in, m, s.Options)
	return fine
}

// searchAll searches every group of a size, on all cores. Of several lies it
// returns that of the first job, and counts the runs only up to that job, so that
// the answer does not depend on timing.
func (s *search) searchAll(ctx context.Context, p plan, size int) (found *finding, done, total int64, err error) {
	s.stopped = func() bool { return ctx.Err() != nil }
	all, total := jobs(s.classes(p), size, p.nested)
	type numbered struct {
		number int64
		job
	}
	var (
		queue   = make(chan numbered, 64)
		workers sync.WaitGroup
		mu      sync.Mutex
		first   atomic.Int64        // the first job that ended the search
		counted int64               // the first job whose runs are not in s.runs
		waiting = map[int64]int64{} // the runs of the jobs that finished before it
	)
	first.Store(math.MaxInt64)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for j := range queue {
				halt := func() bool { return s.stopped() || first.Load() < j.number }
				a := attempt{search: s}
				f, jobErr := a.searchJob(p, j.job, halt)
				mu.Lock()
				if (f != nil || jobErr != nil) && j.number < first.Load() {
					first.Store(j.number)
					found, err = f, jobErr
				} else if !halt() {
					if done++; s.Progress != nil {
						s.Progress(done, total)
					}
				}
				waiting[j.number] = a.tries
				for ; counted <= first.Load(); counted++ {
					tries, finished := waiting[counted]
					if !finished {
						break
					}
					s.runs += tries
					delete(waiting, counted)
				}
				mu.Unlock()
			}
		})
	}
	var number int64
	for j := range all {
		if s.stopped() || first.Load() < number {
			break
		}
		queue <- numbered{number, j}
		number++
	}
	close(queue)
	workers.Wait()
	return found, done, total, err
}

// An attempt is the part of a search that one job takes.
type attempt struct {
	*search
	tries int64 // how often the mechanism ran
}

// searchJob returns the best lie of a single agent, or the first of a group.
func (s *attempt) searchJob(p plan, j job, halt func() bool) (best *finding, _ error) {
	if halt() {
		return nil, nil
	}
	group := j[0].draw(nil)
	choices := make([][]truesite.Need, len(group))
	for i, m := range group {
		if choices[i] = []truesite.Need{m.Need}; s.Needs && s.in.Facilities() == 2 {
			choices[i] = append(choices[i], (m.Need+1)%3, (m.Need+2)%3)
		}
	}
	for claims := range product(choices) {
		for reports := range p.reports(group, claims) {
			if halt() || best != nil && len(group) > 1 {
				return best, nil
			}
			for _, party := range j {
				after, err := s.try(party.draw(nil), reports, claims)
				if err != nil {
					return nil, err
				}
				if after.equal(s.honest) {
					break
				}
				if f := s.examine(party, reports, claims, after); f != nil && (best == nil || f.better(best)) {
					best = f
				}
			}
		}
	}
	return best, nil
}

// try runs the mechanism on the reports of a group.
func (s *attempt) try(group []member, reports []truesite.Position, claims []truesite.Need) (prospect, error) {
	s.tries++
	in := s.in
	for i, m := range group {
		var err error
		if in, err = in.WithReport(m.index, reports[i], claims[i]); err != nil {
			return prospect{}, err
		}
	}
	after, err := evaluate(in, s.mechanism)
	if errors.Is(err, truesite.ErrOptional) {
		return s.honest, nil
	}
	return after, err
}
