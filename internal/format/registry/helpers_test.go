package registry_test

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/registry"
	"github.com/truesite/truesite/internal/testkit"
)

// files is an upload: contents by their names.
type files map[string]string

func (f files) open(name string) (*format.Source, error) {
	data, found := f[name]
	if !found {
		return nil, fs.ErrNotExist
	}
	return format.Bytes(name, []byte(data)), nil
}

// with returns a copy in which one file is replaced, or for "" removed.
func (f files) with(name, data string) files {
	changed := maps.Clone(f)
	changed[name] = data
	if data == "" {
		delete(changed, name)
	}
	return changed
}

// patch returns a copy in which some bytes of one file are overwritten.
func (f files) patch(name string, offset int, data string) files {
	return f.with(name, f[name][:offset]+data+f[name][offset+len(data):])
}

func (f files) zipped() string {
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		testkit.Must(testkit.Must(archive.Create(name)).Write([]byte(f[name])))
	}
	testkit.Check(archive.Close())
	return buffer.String()
}

// made holds the made-up data of testdata, and what other programs wrote from it.
var made = func() files {
	all := files{}
	for _, folder := range []string{"testdata/", "testdata/made/"} {
		for _, entry := range testkit.Must(os.ReadDir(folder)) {
			if !entry.IsDir() {
				all[entry.Name()] = string(testkit.Must(os.ReadFile(folder + entry.Name())))
			}
		}
	}
	return all
}()

func (f files) asMap(ctx context.Context, name string, o layer.Options) (*layer.Map, error) {
	o.Sibling = f.open
	file, err := registry.Open(ctx, testkit.Must(f.open(name)), o)
	if err != nil {
		return nil, err
	}
	return file.AsMap()
}

// A view reads a map, and writes down what it found.
type view func(context.Context, *layer.Map) (string, *layer.Description, error)

// places gives each row as its cells that are not blank, with their headers.
func places(ctx context.Context, m *layer.Map) (string, *layer.Description, error) {
	p, err := m.Places(ctx)
	if err != nil {
		return "", nil, err
	}
	var rows []string
	cursor := p.Table.Cursor()
	for cursor.Next() {
		texts := cursor.Record().Texts()
		row := texts[0] + " " + texts[1]
		for i := 2; i < len(texts); i++ {
			if header := p.Table.Header[i]; texts[i] != "" && header != "fid" {
				row += fmt.Sprintf(" %s=%s", header, texts[i])
			}
		}
		rows = append(rows, row)
	}
	return strings.Join(rows, "; "), &p.Description, cursor.Err()
}

func routes(ctx context.Context, m *layer.Map) (string, *layer.Description, error) {
	r, err := m.Routes(ctx)
	if err != nil {
		return "", nil, err
	}
	var lines []string
	for _, line := range r.Lines {
		text := fmt.Sprint(line.Name, " ", line.Pieces)
		if line.Ordered && len(line.Pieces) > 1 {
			text += " in order"
		}
		if line.Whole {
			text += " whole"
		}
		lines = append(lines, text)
	}
	return strings.Join(lines, "; "), &r.Description, nil
}

// nodes gives the ids along the lines of a network, in the order of the ids.
func nodes(ctx context.Context, m *layer.Map) (string, *layer.Description, error) {
	n, err := m.Network(ctx)
	if err != nil {
		return "", nil, err
	}
	slices.SortFunc(n.Nodes, slices.Compare)
	return fmt.Sprint(n.Nodes), &n.Description, nil
}

// A reading is one test. Its file is one of files (by default made), or else the text itself.
type reading struct {
	name    string
	file    string
	files   files
	options layer.Options
	view    view

	want    string
	says    string // in the notes and warnings; | separates several phrases
	refused string
}

func check(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		if r.files == nil {
			r.files = made
		}
		if _, found := r.files[r.file]; !found {
			r.files, r.file = files{"map": r.file}, "map"
		}
		t.Run(r.file+" "+r.name, r.run)
	}
}

func (r reading) run(t *testing.T) {
	var got string
	var d *layer.Description
	m, err := r.files.asMap(t.Context(), r.file, r.options)
	if err == nil {
		got, d, err = r.view(t.Context(), m)
	}
	if r.refused != "" {
		testkit.Mentions(t, err, strings.Split(r.refused, "|")...)
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	if got != r.want {
		t.Errorf("got  %s\nwant %s", got, r.want)
	}
	said := strings.Join(slices.Concat(d.Notes, d.Warnings), "\n")
	for phrase := range strings.SplitSeq(r.says, "|") {
		if !strings.Contains(said, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, said)
		}
	}
	if r.says == "" && len(d.Warnings) > 0 {
		t.Errorf("unexpected warnings: %q", d.Warnings)
	}
}

func named(name string) layer.Options { return layer.Options{Layer: name} }
