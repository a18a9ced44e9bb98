package registry

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/truesite/truesite/internal/format"
)

// besideOnDisk finds files in the folder of s, if it has one. Old programs write
// ROADS.DBF beside roads.shp, so a name in another case will do.
func besideOnDisk(s *format.Source) func(name string) (*format.Source, error) {
	return func(name string) (*format.Source, error) {
		if s.Path == "" {
			return nil, fs.ErrNotExist
		}
		folder := filepath.Dir(s.Path)
		path := filepath.Join(folder, name)
		if _, err := os.Stat(path); err != nil {
			path = ""
			entries, _ := os.ReadDir(folder) // a folder that cannot be listed has no match
			for _, e := range entries {
				if strings.EqualFold(e.Name(), name) {
					path = filepath.Join(folder, e.Name())
				}
			}
		}
		if path == "" {
			return nil, fs.ErrNotExist
		}
		sibling, err := format.Open(path, nil)
		if err == nil {
			s.OnClose(sibling.Close)
		}
		return sibling, err
	}
}
