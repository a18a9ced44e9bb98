// Package replay writes the files from which the command repeats a decision that
// was made on the page.
package replay

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/report/prose"
)

// A File is a name with its contents.
type File struct {
	Name string
	Data []byte
}

// A Map is a network as it was uploaded.
type Map struct {
	Files []File   // the one that --network names, and then its companions
	Flags []string // those that say how to read it
}

// A Bundle is all that the command needs.
type Bundle struct {
	Files []File
	Args  []string // from the name of the subcommand on
}

// New returns an instance file if that can hold the dataset. Otherwise it returns
// the people and the sites as tables, with the map.
func New(ctx context.Context, d *dataset.Dataset, m Map) (*Bundle, error) {
	if !FitsInstance(d) {
		return tables(d, m)
	}
	data, err := Instance(ctx, d)
	b := &Bundle{Files: []File{{Name: InstanceName, Data: data}}, Args: []string{"decide", InstanceName}}
	if d.MaxOffset != nil && d.Space.Network() != nil {
		b.Args = append(b.Args, "--max-offset", d.MaxOffset.String())
	}
	return b, err
}

// Command returns the line to type in the folder that has the files.
func (b *Bundle) Command() string { return prose.CommandLine(b.Args...) }

// Fingerprints hashes the files.
func (b *Bundle) Fingerprints() []dataset.Fingerprint {
	var all []dataset.Fingerprint
	for _, f := range b.Files {
		sum := sha256.Sum256(f.Data)
		all = append(all, dataset.Fingerprint{Name: f.Name, SHA256: hex.EncodeToString(sum[:])})
	}
	return all
}

// Zip packs the files, and the command as command.txt.
func (b *Bundle) Zip() ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	command := File{Name: "command.txt", Data: []byte(b.Command() + "\n")}
	for _, f := range append(slices.Clone(b.Files), command) {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: f.Name, Method: zip.Deflate, Modified: time.Now()})
		if err != nil {
			return nil, err
		}
		if _, err := w.Write(f.Data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}

// mapPath puts an uploaded file in a folder of its own, where no name of the user's
// can replace a table, pass for a flag or lead out of the archive.
func mapPath(name string) string {
	name = path.Base(strings.ReplaceAll(name, `\`, "/"))
	if strings.Trim(name, "./") == "" {
		name = "map"
	}
	return "map/" + name
}
