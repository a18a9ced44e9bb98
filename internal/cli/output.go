package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/report"
)

// An output holds --format, -o, and every other flag that names a file to write.
type output struct {
	command *cobra.Command
	formats []report.Format // the first is the default
	format  report.Format
	path    string
	exports []export
}

// An export is a flag that names a file to write.
type export struct {
	flag string
	path *string
}

var textOrJSON = []report.Format{report.Text, report.JSON}

func (o *output) register(c *cobra.Command, formats []report.Format) {
	o.command, o.formats = c, formats
	usage := fmt.Sprintf("`kind` of output: %s (default: by the extension of -o, else %s)",
		strings.Join(o.names(), ", "), formats[0])
	c.Flags().StringVar((*string)(&o.format), "format", "", usage)
	c.Flags().StringVarP(&o.path, "output", "o", "", "write to this `file`")
	choices(c, "format", o.names()...)
}

// registerExport adds a flag that names one more file to write, so that check
// protects the other files from it.
func (o *output) registerExport(c *cobra.Command, path *string, name, usage string) {
	c.Flags().StringVar(path, name, "", usage)
	o.exports = append(o.exports, export{flag: "--" + name, path: path})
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

// check is called before any work is done. It settles the format, and refuses to
// write over an input, or twice to one file. The input "-" is standard input.
func (o *output) check(inputs ...string) error {
	if err := o.settleFormat(); err != nil {
		return err
	}
	targets, err := o.targets()
	if err != nil {
		return err
	}
	for i, t := range targets {
		if slices.ContainsFunc(inputs, func(path string) bool { return t.file.same(o.source(path)) }) {
			return fmt.Errorf("%s would overwrite an input; choose another name", t.label)
		}
		for _, earlier := range targets[:i] {
			if t.file.same(earlier.file) {
				return fmt.Errorf("%s and %s both name one file; give each its own",
					earlier.label, t.label)
			}
		}
	}
	return nil
}

func (o *output) settleFormat() error {
	use := "one of " + strings.Join(o.names(), ", ")
	extension := strings.ToLower(filepath.Ext(o.path))
	o.format = report.Format(strings.ToLower(string(o.format)))
	switch {
	case o.format != "" && !slices.Contains(o.formats, o.format):
		return fmt.Errorf("--format %q is unknown to this command; use %s", o.format, use)
	case o.format != "":
	case extension == "":
		o.format = o.formats[0]
	case !slices.Contains(o.formats, extensions[extension]):
		return fmt.Errorf("-o %s: this command writes no %s files; give --format %s",
			o.path, extension, use)
	default:
		o.format = extensions[extension]
	}
	return nil
}

// A target is a file that the command will write.
type target struct {
	label string // as the user named it
	file  fileID
}

// targets lists the files to write. Standard output stands once, however many
// flags name it, since they would share one stream.
func (o *output) targets() ([]target, error) {
	var targets []target
	toStdout := o.path == ""
	for _, e := range append([]export{{flag: "-o", path: &o.path}}, o.exports...) {
		path := *e.path
		if isStandardStream(path) {
			toStdout = toStdout || path == "-"
			continue
		}
		if err := writable(path); err != nil {
			return nil, err
		}
		targets = append(targets, target{label: e.flag + " " + path, file: identify(path)})
	}
	if toStdout {
		stdout := identifyStream(o.command.OutOrStdout())
		targets = append(targets, target{label: "standard output", file: stdout})
	}
	return targets, nil
}

// source identifies an input. One that does not exist is left to its reader.
func (o *output) source(path string) fileID {
	if path == "-" {
		return identifyStream(o.command.InOrStdin())
	}
	if file := identify(path); file.name == "" {
		return file
	}
	return fileID{}
}

// A result can be written in several formats.
type result interface {
	Write(io.Writer, report.Format) error
}

// write writes a result, unless Ctrl-C stops it.
func (o *output) write(c *cobra.Command, r result) error {
	return writeFile(c, o.path, func(w io.Writer) error { return r.Write(w, o.format) })
}

// writeStopped writes the result of a search even after Ctrl-C, since it says how
// far the search came.
func (o *output) writeStopped(c *cobra.Command, r result) error {
	ctx := c.Context()
	if ctx.Err() != nil {
		ctx = context.WithoutCancel(ctx)
	}
	return writeWithin(ctx, c, o.path, func(w io.Writer) error { return r.Write(w, o.format) })
}
