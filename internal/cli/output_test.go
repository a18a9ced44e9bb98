//go:build unix

package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/testkit"
)

// linkedFolder makes a folder with the file in.json and many ways to spell it.
func linkedFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Check(errors.Join(
		os.WriteFile("in.json", []byte("old"), 0o600),
		os.MkdirAll("a/b", 0o700),
		os.Link("in.json", "hard.json"),
		os.Symlink("in.json", "soft.json"),
		os.Symlink("a/b", "deep"),
		os.Symlink("../new.json", "a/dangling.json"),
		os.Symlink("loop.json", "loop.json"),
	))
}

func TestOutputsAreCheckedHoweverTheyAreSpelt(t *testing.T) {
	linkedFolder(t)
	for _, tt := range []struct{ args, input, stdout, want string }{
		{args: "-o ./in.json", input: "in.json", want: "overwrite an input"},
		{args: "-o hard.json", input: "in.json", want: "overwrite an input"},
		{args: "--also soft.json", input: "hard.json", want: "--also soft.json would overwrite"},
		{args: "-o in.json", input: "-", want: "overwrite an input"},
		{input: "in.json", stdout: "in.json", want: "standard output would overwrite"},
		{args: "--also soft.json", stdout: "in.json", want: "both name one file"},
		{args: "-o new.json --also a/../new.json", want: "both name one file"},
		{args: "-o new.json --also a/dangling.json", want: "both name one file"},
		{args: "-o a/new.json --also deep/../new.json", want: "both name one file"},
		{args: "--also gone/new.json", want: "cannot write gone/new.json"},
		{args: "--also a", want: "is a folder"},
		{args: "--also loop.json", want: "cannot write loop.json"},
		{args: "-o new.json --also deep/../new.json", input: "in.json"},
		{args: "-o /dev/null --also /dev/null", input: "/dev/null"},
		{args: "-o in.json", input: "0,5,10"},
		{args: "--also -", stdout: "in.json"},
	} {
		var (
			c    cobra.Command
			out  output
			also string
		)
		out.register(&c, textOrJSON)
		out.registerExport(&c, &also, "also", "")
		testkit.Check(c.ParseFlags(strings.Fields(tt.args)))
		stream := testkit.Must(os.Open("in.json"))
		c.SetIn(stream)
		c.SetOut(io.Discard)
		if tt.stdout != "" {
			c.SetOut(stream)
		}
		err := out.check(tt.input)
		if tt.want != "" {
			testkit.Mentions(t, err, tt.want)
		} else if err != nil {
			t.Errorf("%+v: %v", tt, err)
		}
		stream.Close()
	}
}

func TestAFileIsWrittenThroughADanglingLink(t *testing.T) {
	linkedFolder(t)
	testkit.Check(writeWithin(t.Context(), nil, "a/dangling.json", func(w io.Writer) error {
		_, err := io.WriteString(w, "new")
		return err
	}))
	if got := testkit.Must(os.ReadFile("new.json")); string(got) != "new" {
		t.Errorf("got %q", got)
	}
}

func TestAFailedRenameNamesNoTemporaryFile(t *testing.T) {
	t.Chdir(t.TempDir())
	err := writeWithin(t.Context(), nil, "out", func(io.Writer) error { return os.Mkdir("out", 0o700) })
	testkit.Mentions(t, err, "cannot write out")
	if err != nil && strings.Contains(err.Error(), ".truesite") {
		t.Errorf("got %v", err)
	}
}

func TestAStoppedExportEndsEvenIfItIsNotWriting(t *testing.T) {
	t.Chdir(t.TempDir())
	ctx, cancel := context.WithCancel(t.Context())
	err := writeWithin(ctx, nil, "out", func(io.Writer) error {
		cancel()
		<-t.Context().Done()
		return nil
	})
	if files := testkit.Must(os.ReadDir(".")); !errors.Is(err, context.Canceled) || len(files) > 0 {
		t.Errorf("got %v, and the files %v", err, files)
	}
}

func TestTheVersionHasTheCommit(t *testing.T) {
	const commit = "0123456789abcdef0123456789abcdef01234567"
	for _, tt := range []struct{ module, commit, modified, want string }{
		{"(devel)", "", "", "devel"},
		{"v1.2.0", "", "", "v1.2.0"},
		{"v1.2.0", commit, "false", "v1.2.0 (commit 0123456789ab)"},
		{"(devel)", commit, "true", "devel (commit 0123456789ab, modified)"},
		{"v0.0.0-20260101000000-0123456789ab", commit, "false", "v0.0.0-20260101000000-0123456789ab"},
	} {
		info := debug.BuildInfo{Main: debug.Module{Version: tt.module}, Settings: []debug.BuildSetting{
			{Key: "vcs.revision", Value: tt.commit}, {Key: "vcs.modified", Value: tt.modified},
		}}
		if got := describeBuild(&info); got != tt.want {
			t.Errorf("got %q, want %q", got, tt.want)
		}
	}
}
