package cli

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/report"
)

// An output holds --format and -o.
type output struct {
	formats []report.Format // the first is the default
	format  report.Format
	path    string
}

var textOrJSON = []report.Format{report.Text, report.JSON}

func (o *output) register(c *cobra.Command, formats []report.Format) {
	o.formats = formats
	c.Flags().StringVar((*string)(&o.format), "format", "",
		"`kind` of output: "+strings.Join(o.names(), ", ")+" (default: by the extension of -o, else "+string(formats[0])+")")
	c.Flags().StringVarP(&o.path, "output", "o", "", "write to this `file`")
	choices(c, "format", o.names()...)
}

func (o *output) names() []string {
	var names []string
	for _, f := range o.formats {
		names = append(names, string(f))
	}
	return names
}

var extensions = map[string]report.Format{
	".txt": report.Text, ".json": report.JSON, ".csv": report.CSV, ".geojson": report.GeoJSON,
	".html": report.HTML, ".htm": report.HTML, ".svg": report.SVG,
}

// check settles the format before any work is done, and protects the inputs.
func (o *output) check(inputs ...string) error {
	use := "one of " + strings.Join(o.names(), ", ")
	extension := strings.ToLower(filepath.Ext(o.path))
	switch o.format = report.Format(strings.ToLower(string(o.format))); {
	case o.format != "" && !slices.Contains(o.formats, o.format):
		return fmt.Errorf("--format %q is unknown to this command; use %s", o.format, use)
	case o.format != "":
	case extension == "":
		o.format = o.formats[0]
	case !slices.Contains(o.formats, extensions[extension]):
		return fmt.Errorf("-o %s: this command writes no %s files; give --format %s", o.path, extension, use)
	default:
		o.format = extensions[extension]
	}
	target, err := os.Stat(o.path)
	for _, path := range inputs {
		if source, _ := os.Stat(path); err == nil && target.Mode().IsRegular() && os.SameFile(source, target) {
			return fmt.Errorf("-o %s would overwrite an input; choose another name", o.path)
		}
	}
	return nil
}

// A result can be written in several formats.
type result interface {
	Write(io.Writer, report.Format) error
}

func (o *output) write(c *cobra.Command, r result) error {
	return writeFile(c, o.path, func(w io.Writer) error { return r.Write(w, o.format) })
}

// conclude writes the result of a search, which may have been stopped. If it is
// complete and there is a path, it also exports a file.
func (o *output) conclude(c *cobra.Command, r result, complete bool, path string, export func(io.Writer) error) error {
	if path != "" && !complete {
		warn(c, []string{path + " was not written, since the search was stopped"})
	} else if path != "" {
		if err := writeFile(c, path, export); err != nil {
			return err
		}
	}
	if err := o.write(c, r); err != nil || complete {
		return err
	}
	return undecided
}

// writeFile writes to standard output for the paths "" and "-". A file appears
// whole or not at all: it is written beside its place, and then renamed.
func writeFile(c *cobra.Command, path string, fill func(io.Writer) error) error {
	if path == "" || path == "-" {
		return fill(c.OutOrStdout())
	}
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() { // a device or a pipe cannot be replaced
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return cannotWrite(path, err)
		}
		return cannotWrite(path, errors.Join(fill(f), f.Close()))
	}
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}

	ctx, stop := stoppable(c, 0)
	defer stop()
	f, err := os.OpenFile(filepath.Join(filepath.Dir(target), ".truesite-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer os.Remove(f.Name())
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	if err := errors.Join(fill(interruptible{ctx, f}), f.Close()); err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, os.Rename(f.Name(), target))
}

// cannotWrite rewords a failure of the file system, without the temporary name.
func cannotWrite(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w; choose another place", path, cause.Err)
	}
	return err
}

// An interruptible fails at Ctrl-C, so that its file is removed.
type interruptible struct {
	ctx context.Context
	io.Writer
}

func (w interruptible) Write(p []byte) (int, error) {
	if w.ctx.Err() != nil {
		return 0, interrupted
	}
	return w.Writer.Write(p)
}
