package format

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

// A Source is a named run of bytes that can be read more than once, at any
// offset and from several goroutines.
type Source struct {
	Name string // for messages
	Path string // of the file on disk that holds exactly these bytes, if there is one

	data    *io.SectionReader
	release []func()
}

// Bytes returns a source that holds data.
func Bytes(name string, data []byte) *Source {
	return newSource(name, bytes.NewReader(data), int64(len(data)))
}

func newSource(name string, r io.ReaderAt, size int64) *Source {
	return &Source{Name: name, data: io.NewSectionReader(r, 0, size)}
}

// Open opens a file, or for the path "-" takes all of stdin.
func Open(path string, stdin io.Reader) (*Source, error) {
	if path == "-" {
		return spoolLines("standard input", stdin)
	}
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file; check its name and folder", path)
	}
	if err != nil {
		return nil, err
	}
	info, err := f.Stat()
	if err == nil && info.Mode().IsRegular() {
		s := newSource(path, f, info.Size())
		s.Path = path
		s.OnClose(func() { _ = f.Close() })
		return s, nil
	}
	defer f.Close()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder; name a file in it", path)
	}
	return spoolLines(path, f) // a pipe can be read only once
}

// Spool stores a stream: in memory, or if it is long in a temporary file.
func Spool(name string, r io.Reader) (*Source, error) {
	return spool(name, r, func([]byte) bool { return true })
}

// spoolLines is Spool, but soon gives up on an endless stream without line ends.
func spoolLines(name string, r io.Reader) (*Source, error) {
	return spool(name, r, func(head []byte) bool { return bytes.ContainsAny(head, "\r\n{") })
}

func spool(name string, r io.Reader, hasLines func(head []byte) bool) (*Source, error) {
	head, err := io.ReadAll(io.LimitReader(r, inMemory))
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	case len(head) < inMemory:
		return Bytes(name, head), nil
	case !hasLines(head):
		return nil, fmt.Errorf("%s, line 1: %w", name, ErrLongLine)
	}
	f, err := os.CreateTemp("", "truesite")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	_ = os.Remove(f.Name()) // where the system allows it, the copy never has a name
	remove := func() {
		_ = f.Close()
		_ = os.Remove(f.Name())
	}
	size, err := io.Copy(f, io.MultiReader(bytes.NewReader(head), io.LimitReader(r, MaxStream)))
	if err == nil && size > MaxStream {
		err = fmt.Errorf("it is past the limit of %d GiB for a stream; name a file instead",
			MaxStream>>30)
	}
	if err != nil {
		remove()
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	s := newSource(name, f, size)
	s.OnClose(remove)
	return s, nil
}

// OnClose has Close call release, to free what was made from the source.
func (s *Source) OnClose(release func()) { s.release = append(s.release, release) }

// Close releases the source, which may be nil, and all that was made from it.
func (s *Source) Close() {
	if s == nil {
		return
	}
	for _, release := range s.release {
		release()
	}
	s.release = nil
}

// Size returns the number of bytes.
func (s *Source) Size() int64 { return s.data.Size() }

// ReadAt implements [io.ReaderAt].
func (s *Source) ReadAt(p []byte, offset int64) (int, error) { return s.data.ReadAt(p, offset) }

// Reader starts a pass over the bytes.
func (s *Source) Reader() *io.SectionReader { return io.NewSectionReader(s.data, 0, s.Size()) }

// Fill reads as much of buf as the source has from offset on, and returns that part.
func (s *Source) Fill(buf []byte, offset int64) ([]byte, error) {
	buf = buf[:max(min(int64(len(buf)), s.Size()-offset), 0)]
	if n, err := s.data.ReadAt(buf, offset); n < len(buf) {
		// The cause is not wrapped, since an io.EOF would pass for the end of a table.
		return nil, fmt.Errorf("%s: cannot be read to its end: %s", s.Name, err.Error())
	}
	return buf, nil
}

// Head returns the first n bytes, or all if there are fewer.
func (s *Source) Head(n int64) ([]byte, error) {
	return s.Fill(make([]byte, min(n, s.Size())), 0)
}

// Document returns the whole of a source that cannot be read as a stream.
func (s *Source) Document() ([]byte, error) {
	if s.Size() > MaxDocument {
		return nil, fmt.Errorf("%s is past the limit of %d GiB for JSON and GPX; "+
			"use CSV, which has none", s.Name, MaxDocument>>30)
	}
	return s.Head(s.Size())
}

// A Fingerprint identifies an input, so that a result can be repeated.
type Fingerprint struct {
	Name, SHA256 string
}

// Fingerprint hashes the source.
func (s *Source) Fingerprint() (Fingerprint, error) {
	hash := sha256.New()
	if _, err := io.Copy(hash, s.Reader()); err != nil {
		return Fingerprint{}, fmt.Errorf("%s: %w", s.Name, err)
	}
	return Fingerprint{Name: s.Name, SHA256: hex.EncodeToString(hash.Sum(nil))}, nil
}
