package format

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
)

// IsArchive reports whether a file that starts with head is a zip archive.
func IsArchive(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) }

// An Archive is a zip file that unpacks to no more than a limit. Its members
// are found whatever the case of their names and the direction of the slashes.
type Archive struct {
	Name string

	source  *Source
	names   []string
	members map[string]*zip.File
}

// OpenArchive reads the index of a zip file.
func OpenArchive(s *Source, limits Limits) (*Archive, error) {
	index, err := zip.NewReader(s, s.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member is written to its path
		return nil, Damaged(s.Name, err)
	}
	a := &Archive{Name: s.Name, source: s, members: map[string]*zip.File{}}
	room := limits.Bytes()
	for _, f := range index.File {
		// The zip reader refuses a member that turns out longer than it declares.
		if f.UncompressedSize64 > room {
			return nil, fmt.Errorf("%s is past the limit of %d MiB for an unpacked workbook or "+
				"archive; save the sheet as CSV, or unpack the archive", s.Name, limits.Bytes()>>20)
		}
		room -= f.UncompressedSize64
		name := memberName(f.Name)
		if f.FileInfo().IsDir() || strings.HasPrefix(name, "__MACOSX/") {
			continue
		}
		a.names = append(a.names, name)
		a.members[strings.ToLower(name)] = f
	}
	return a, nil
}

func memberName(name string) string {
	return path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))[1:]
}

// Damaged returns the error for a file that breaks the rules of its format.
func Damaged(name string, cause error) error {
	return fmt.Errorf("%s is damaged (%s); save it again, or as CSV", name, cause.Error())
}

// Names lists the members in their order, with forward slashes and without folders.
func (a *Archive) Names() []string { return a.names }

func (a *Archive) member(name string) *zip.File {
	return a.members[strings.ToLower(memberName(name))]
}

// Has reports whether there is a member of that name.
func (a *Archive) Has(name string) bool { return a.member(name) != nil }

// Open starts to unpack a member. If there is none, the error is [fs.ErrNotExist].
func (a *Archive) Open(name string) (io.ReadCloser, error) {
	f := a.member(name)
	if f == nil {
		return nil, fmt.Errorf("%s: %w", name, fs.ErrNotExist)
	}
	return f.Open()
}

// Source unpacks a member. The result is closed with the archive's own source.
func (a *Archive) Source(name string) (*Source, error) {
	r, err := a.Open(name)
	if err != nil {
		return nil, Damaged(a.Name, err)
	}
	defer r.Close()
	s, err := Spool(a.Name+", "+memberName(name), r)
	if err != nil {
		return nil, fmt.Errorf("%w; the archive may be damaged, so make it again", err)
	}
	a.source.OnClose(s.Close)
	return s, nil
}
