package cli

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"
)

// A fileID tells whether two paths lead to one file, which need not exist yet.
// The zero value matches nothing, and stands for devices and pipes too, since
// writing to those destroys nothing.
type fileID struct {
	info fs.FileInfo // of the file or, if it has a name, of its folder
	name string      // set if the file does not exist
}

// identify returns the file that a path leads to, or that writing would create.
func identify(path string) fileID {
	if info, err := os.Stat(path); err == nil {
		return regular(info)
	}
	folder, name := filepath.Split(followLinks(path))
	info, err := os.Stat(folder + ".")
	if err != nil || name == "" {
		return fileID{}
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		name = strings.ToLower(name) // their usual file systems ignore case
	}
	return fileID{info: info, name: name}
}

// identifyStream returns the file that a standard stream is redirected to or from.
func identifyStream(stream any) fileID {
	if f, ok := stream.(*os.File); ok {
		if info, err := f.Stat(); err == nil {
			return regular(info)
		}
	}
	return fileID{}
}

func regular(info fs.FileInfo) fileID {
	if !info.Mode().IsRegular() {
		return fileID{}
	}
	return fileID{info: info}
}

func (a fileID) same(b fileID) bool {
	return a.info != nil && b.info != nil && a.name == b.name && os.SameFile(a.info, b.info)
}

// maxLinks is where Linux, too, takes a chain of links for a loop.
const maxLinks = 40

// followLinks returns where a symbolic link leads, even if nothing is there yet.
// It never cleans a path, since "link/.." is not ".".
func followLinks(path string) string {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return path
}

// writable says why no file can appear at path, if that shows without writing.
func writable(path string) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return fmt.Errorf("cannot write %s: it is a folder; name a file", path)
	case errors.Is(err, fs.ErrNotExist):
		folder, _ := filepath.Split(followLinks(path))
		_, err = os.Stat(folder + ".")
	}
	return cannotWrite(path, err)
}

func isStandardStream(path string) bool { return path == "" || path == "-" }

// writeFile is [writeWithin] until Ctrl-C.
func writeFile(c *cobra.Command, path string, fill func(io.Writer) error) error {
	return writeWithin(cmp.Or(c.Context(), context.Background()), c, path, fill)
}

// writeWithin writes a file, or standard output for the paths "" and "-". A file
// appears whole or not at all: it is written beside its place, and then renamed.
// If ctx ends first, its error is returned at once.
func writeWithin(ctx context.Context, c *cobra.Command, path string, fill func(io.Writer) error) error {
	if isStandardStream(path) {
		return fill(interruptible{ctx: ctx, Writer: c.OutOrStdout()})
	}
	fillAndClose := func(f *os.File) error {
		_, err := within(ctx, func() (any, error) { return nil, fill(interruptible{ctx: ctx, Writer: f}) })
		return errors.Join(err, f.Close())
	}
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() { // a device or a pipe cannot be replaced
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return cannotWrite(path, err)
		}
		return cannotWrite(path, fillAndClose(f))
	}

	target := followLinks(path)
	folder, _ := filepath.Split(target)
	f, err := os.OpenFile(folder+".truesite-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer os.Remove(f.Name())
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	if err := fillAndClose(f); err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, os.Rename(f.Name(), target))
}

// cannotWrite rewords a failure of the file system, without the temporary name.
func cannotWrite(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	} else if failure, ok := errors.AsType[*os.LinkError](err); ok {
		err = failure.Err
	} else {
		return err
	}
	return fmt.Errorf("cannot write %s: %w; choose another place", path, err)
}
