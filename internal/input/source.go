package input

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// A Source is a named run of bytes that can be read more than once.
type Source struct {
	Name  string
	data  *io.SectionReader
	close func()
}

// Bytes returns a source that holds data.
func Bytes(name string, data []byte) *Source {
	return &Source{Name: name, data: io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))}
}

// Open opens a file, or for the path "-" takes all of stdin.
func Open(path string, stdin io.Reader) (*Source, error) {
	if path == "-" {
		return spool("standard input", stdin)
	}
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file; check its name and folder", path)
	} else if err != nil {
		return nil, err
	}
	info, err := f.Stat()
	if err == nil && info.Mode().IsRegular() {
		return &Source{path, io.NewSectionReader(f, 0, info.Size()), func() { _ = f.Close() }}, nil
	}
	defer f.Close()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder; name a file in it", path)
	}
	return spool(path, f) // a pipe can be read only once
}

// spool stores a stream: in memory, or past inMemory bytes in a temporary file.
func spool(name string, r io.Reader) (*Source, error) {
	head, err := io.ReadAll(io.LimitReader(r, inMemory))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(head) < inMemory {
		return Bytes(name, head), nil
	}
	if !bytes.ContainsAny(head, "\r\n{") {
		return nil, fmt.Errorf("%s, line 1: %w", name, errLongLine)
	}
	f, err := os.CreateTemp("", "truesite")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	_ = os.Remove(f.Name()) // where the system allows it, the copy never has a name
	s := &Source{Name: name, close: func() { _ = f.Close(); _ = os.Remove(f.Name()) }}
	size, err := io.Copy(f, io.MultiReader(bytes.NewReader(head), io.LimitReader(r, maxStream)))
	if err == nil && size > maxStream {
		err = fmt.Errorf("it is past the limit of %d GiB for a stream; name a file instead", maxStream>>30)
	}
	if err != nil {
		s.Close()
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	s.data = io.NewSectionReader(f, 0, size)
	return s, nil
}

// Close releases the source, which may be nil.
func (s *Source) Close() {
	if s != nil && s.close != nil {
		s.close()
	}
}

func (s *Source) size() int64 { return s.data.Size() }

func (s *Source) reader() io.Reader { return io.NewSectionReader(s.data, 0, s.size()) }

// fill reads as much of buf as the source has from offset on.
func (s *Source) fill(buf []byte, offset int64) ([]byte, error) {
	buf = buf[:max(min(int64(len(buf)), s.size()-offset), 0)]
	if n, err := s.data.ReadAt(buf, offset); n < len(buf) {
		return nil, fmt.Errorf("%s: cannot be read to its end: %w", s.Name, err)
	}
	return buf, nil
}

func (s *Source) head(n int64) ([]byte, error) { return s.fill(make([]byte, min(n, s.size())), 0) }

// Fingerprints hashes each file of the options.
func (o Options) Fingerprints() ([]Fingerprint, error) {
	var all []Fingerprint
	for _, s := range []*Source{o.Agents, o.Sites, o.Route} {
		if s == nil {
			continue
		}
		h := sha256.New()
		if _, err := io.Copy(h, s.reader()); err != nil {
			return nil, fmt.Errorf("%s: %w", s.Name, err)
		}
		all = append(all, Fingerprint{Name: s.Name, SHA256: hex.EncodeToString(h.Sum(nil))})
	}
	return all, nil
}
