package web

import (
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/web/basemap"
	"github.com/truesite/truesite/internal/web/replay"
)

// The limits on what the server keeps between requests.
const (
	maxKept      = 8
	maxKeptBytes = 1 << 30
)

// A problem is what was read from one set of files. It never changes.
type problem struct {
	data    *dataset.Dataset
	roads   *basemap.Roads
	network replay.Map
}

// size estimates the memory that a problem takes, generously. It counts the bytes
// that were uploaded, since a map is kept for downloads and names may point into a file.
func (p *problem) size(uploaded int) int64 {
	const (
		perRow      = 200 // besides its name
		perStrength = 8
		perLink     = 300 // with its vertex, its shortcuts, the index and the drawing
		perDistance = 8
	)
	d := p.data
	size := uploaded + (d.Len()+len(d.Sites))*(perRow+perStrength*len(d.Facilities))
	for _, b := range d.Agents.Blocks() {
		size += len(b.Names)
	}
	if n := d.Space.Network(); n != nil {
		size += n.Summary().Links * perLink
	}
	if r := d.Space.Route(); r != nil {
		size += len(r.Points()) * perLink
	}
	columns := len(d.Space.SiteNames())
	for name := range d.Space.Names() {
		size += perRow + len(name) + columns*perDistance
	}
	return int64(size)
}

var errDropped = errors.New("the server no longer has this problem; open its files again")

// A store keeps the problems that were used last, under ids that cannot be guessed.
type store struct {
	maxCount int
	maxBytes int64

	mu    sync.Mutex
	kept  []kept // the one that was used last comes last
	bytes int64
}

type kept struct {
	id   string
	size int64
	*problem
}

// add keeps a problem, and drops as many others as it takes to make room.
func (s *store) add(p *problem, size int64) (id string, _ error) {
	if size > s.maxBytes {
		return "", fmt.Errorf("these files take about %d MiB of memory, which is past the page's limit "+
			"of %d MiB; use the command", size>>20, s.maxBytes>>20)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.kept) == s.maxCount || s.bytes+size > s.maxBytes {
		s.bytes -= s.kept[0].size
		s.kept = slices.Delete(s.kept, 0, 1)
	}
	id = rand.Text()
	s.kept = append(s.kept, kept{id: id, size: size, problem: p})
	s.bytes += size
	return id, nil
}

func (s *store) get(id string) (*problem, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	i := slices.IndexFunc(s.kept, func(k kept) bool { return k.id == id })
	if i < 0 {
		return nil, errDropped
	}
	found := s.kept[i]
	s.kept = append(slices.Delete(s.kept, i, i+1), found)
	return found.problem, nil
}
