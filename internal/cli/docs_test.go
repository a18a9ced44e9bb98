package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	word         = regexp.MustCompile(`'[^']*'|\S+`)
	link         = regexp.MustCompile(`\]\(([^):#]+)[^):]*\)`)
)

// words splits a command line, in which only single quotes join words.
func words(line string) (args []string) {
	for _, w := range word.FindAllString(line, -1) {
		args = append(args, strings.Trim(w, "'"))
	}
	return args
}

// TestDocs runs every console block of the docs. What a command prints must be
// the lines below it, in which a line of three dots stands for any number.
// A command that is meant to fail ends in a comment such as "# exits 1".
func TestDocs(t *testing.T) {
	root := testkit.Must(filepath.Abs("../.."))
	pages := append(testkit.Must(filepath.Glob(root+"/*.md")), testkit.Must(filepath.Glob(root+"/[de]*/*.md"))...)
	commands := 0
	for _, page := range pages {
		t.Run(strings.TrimPrefix(page, root), func(t *testing.T) {
			text := strings.ReplaceAll(string(testkit.Must(os.ReadFile(page))), "\r\n", "\n")
			for _, m := range link.FindAllStringSubmatch(text, -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(page), m[1])); err != nil {
					t.Errorf("a link is broken: %v", err)
				}
			}
			t.Chdir(t.TempDir())
			testkit.Must(0, os.CopyFS("examples", os.DirFS(filepath.Join(root, "examples"))))
			for _, block := range consoleBlock.FindAllStringSubmatch(text, -1) {
				for _, entry := range strings.Split("\n"+strings.ReplaceAll(block[1], "\\\n", ""), "\n$ ")[1:] {
					line, want, _ := strings.Cut(entry, "\n")
					commands++
					checkCommand(t, line, want)
				}
			}
		})
	}
	if commands < 10 {
		t.Errorf("only %d commands were found", commands)
	}
}

func checkCommand(t *testing.T, line, want string) {
	line, exits, fails := strings.Cut(strings.Replace(line, "go run ./cmd/truesite", "truesite", 1), "# exits ")
	args := words(line)
	var got string
	if args[0] == "truesite" {
		out, errs, code := run(args[1:]...)
		if got = errs + out; fails && fmt.Sprint(code) != exits || !fails && code != 0 {
			t.Errorf("%s exits %d", line, code)
		}
	} else if _, err := exec.LookPath(args[0]); err != nil && os.Getenv("TRUESITE_REQUIRE_TOOLS") == "" {
		t.Logf("not run, as %s is not installed: %s", args[0], line)
		return
	} else {
		out, _ := exec.CommandContext(t.Context(), args[0], args[1:]...).CombinedOutput()
		got = string(out)
	}
	pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)+"\n"), `\.\.\.`+"\n", `(?:.*\n)*`)
	if !regexp.MustCompile("^" + pattern + "$").MatchString(strings.TrimSpace(got) + "\n") {
		t.Errorf("%s prints:\n%s", line, got)
	}
}
