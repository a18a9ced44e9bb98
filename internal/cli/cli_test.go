package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/claims"
	"github.com/truesite/truesite/internal/example"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/research"
	"github.com/truesite/truesite/internal/testkit"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"truesite": func() { os.Exit(Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }})
}

// TestScripts runs the files of testdata/script. In them, "exits N ARGS" runs
// the command, and wants that exit code. "same A B" wants two JSON results that
// differ only in what they say of their files, and of the assumptions in reading them.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/script", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			code := "0"
			if err := ts.Exec("truesite", args[1:]...); err != nil {
				code = strings.TrimPrefix(err.Error(), "exit status ")
			}
			if code != args[0] {
				ts.Fatalf("the exit code is %s", code)
			}
		},
		"same": func(ts *testscript.TestScript, _ bool, files []string) {
			var results [2]map[string]json.RawMessage
			for i := range results {
				ts.Check(json.Unmarshal([]byte(ts.ReadFile(files[i])), &results[i]))
				for _, key := range []string{"read", "influences", "explanation"} {
					delete(results[i], key)
				}
			}
			if !reflect.DeepEqual(results[0], results[1]) {
				ts.Fatalf("the results differ:\n%s\n%s", results[0], results[1])
			}
		},
	}})
}

func run(args ...string) (stdout, stderr string, code int) {
	var out, errs bytes.Buffer
	code = Main(args, strings.NewReader(""), &out, &errs)
	return out.String(), errs.String(), code
}

// answer holds the keys of the JSON results that the tests look at.
type answer struct {
	Facilities []struct {
		Site     string
		Position json.Number
	}
	Cost    json.Number
	Optimum struct{ Cost json.Number }
	Points  []struct {
		Name             string
		Position, Offset float64
	}
	Length        float64
	Ratio         string
	ExpectedRatio string `json:"expected_ratio"`
	Witness       json.RawMessage
	WitnessRatio  string `json:"witness_ratio"`
	AgentCount    int    `json:"agent_count"`
	LeftOut       int    `json:"left_out"`
	Warnings      []string
}

func ask(t *testing.T, args ...string) (a answer) {
	t.Helper()
	out, errs, code := run(append(args, "--format", "json")...)
	if err := json.Unmarshal([]byte(out), &a); err != nil || code != 0 {
		t.Fatalf("%q exits %d: %s%v", args, code, errs, err)
	}
	return a
}

func (a answer) placement() (sites []string, positions []json.Number) {
	for _, f := range a.Facilities {
		sites, positions = append(sites, f.Site), append(positions, f.Position)
	}
	return sites, positions
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	t.Chdir("testdata/inputs")
	for line := range bytes.Lines(testkit.Must(os.ReadFile("expected.jsonl"))) {
		var want struct {
			Args, Sites []string
			Positions   []json.Number
			Cost        json.Number
			Mentions    []string `json:"error_mentions"`
		}
		testkit.Must(0, json.Unmarshal(line, &want))
		args := append([]string{"decide"}, want.Args...)
		if want.Mentions != nil {
			out, errs, code := run(args...)
			if testkit.Mentions(t, errors.New(errs), want.Mentions...); code != 2 || out != "" {
				t.Errorf("%q exits %d, and prints %q", args, code, out)
			}
			continue
		}
		got := ask(t, args...)
		sites, positions := got.placement()
		if !slices.Equal(sites, want.Sites) && !slices.Equal(positions, want.Positions) || want.Cost != "" && got.Cost != want.Cost {
			t.Errorf("%q: got %+v", args, got)
		}
	}
}

func TestEveryExampleInEveryFormat(t *testing.T) {
	for _, name := range example.Names {
		for _, format := range report.DecisionFormats {
			out, errs, code := run("decide", "--example", name, "--format", string(format))
			refused := format == report.GeoJSON && name != "valley" && name != "town"
			if refused != (code == 2) || refused != (out == "") || refused != (errs != "") {
				t.Errorf("%s as %s exits %d: %s", name, format, code, errs)
			}
		}
		if example.Description(name) == "" {
			t.Errorf("%s has no description", name)
		}
	}
}

func TestWitnessesReplayThroughDecide(t *testing.T) {
	for _, rule := range [][]string{
		{"2,1,2", "--mechanism", "balanced"},
		{"1,2,0", "--mechanism", "anchored", "--objective", "max"},
		{"2,1,0", "--mechanism", "anchored", "--objective", "sum"},
		{"0,0,3", "--mechanism", "lottery"},
		{"0,0,3", "--mechanism", "rank", "--rank", "1"},
		{"0,0,2", "--mechanism", "mc"},
	} {
		worst, path := ask(t, append([]string{"worst", "--site-count", "4", "--groups"}, rule...)...), filepath.Join(t.TempDir(), "witness.json")
		testkit.Must(0, os.WriteFile(path, worst.Witness, 0o600))
		if got := ask(t, append([]string{"decide", path}, rule[1:]...)...); got.Ratio != worst.WitnessRatio && got.ExpectedRatio != worst.WitnessRatio {
			t.Errorf("%q: the witness replays to %s, not %s", rule, got.Ratio, worst.WitnessRatio)
		}
	}
}

func TestHelpExamplesUseRealFlags(t *testing.T) {
	for _, c := range newRoot().Commands() {
		for line := range strings.Lines(c.Example) {
			found, args, err := newRoot().Find(words(line)[1:])
			if err != nil || found.Name() != c.Name() || found.ParseFlags(args) != nil {
				t.Errorf("%s: the example %q does not parse", c.Name(), line)
			}
		}
	}
}

func TestAFailedClaimIsAFinding(t *testing.T) {
	var text bytes.Buffer
	c := new(cobra.Command)
	c.SetOut(&text)
	err := concludeClaims(c, &output{format: report.Text}, research.Claims{{Name: "Lemma 0", Verdict: claims.Failed}})
	if !errors.Is(err, finding) || !strings.Contains(text.String(), "Lemma 0: FAILED") {
		t.Errorf("got %v after %q", err, &text)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	folder, c := t.TempDir(), new(cobra.Command)
	c.SetContext(t.Context())
	path := filepath.Join(folder, "result")
	testkit.Must(0, os.WriteFile(path, []byte("old"), 0o600))
	err := writeFile(c, path, func(w io.Writer) error {
		testkit.Must(io.WriteString(w, "half"))
		return io.ErrUnexpectedEOF
	})
	if files := testkit.Must(os.ReadDir(folder)); err == nil || len(files) != 1 || string(testkit.Must(os.ReadFile(path))) != "old" {
		t.Errorf("got %v, and the files %v", err, files)
	}
}

func TestTheMeterClearsItsLine(t *testing.T) {
	screen, terminal := io.Pipe()
	m := &meter{done: make(chan struct{})}
	m.count(1, 2)
	go func() {
		m.show(terminal, "Reading", time.Millisecond)
		terminal.Close()
	}()
	first := make([]byte, 200)
	first = first[:testkit.Must(screen.Read(first))]
	m.stop()
	rest := string(testkit.Must(io.ReadAll(screen)))
	if !bytes.HasSuffix(first, []byte("[##########          ]  50%")) || !strings.HasSuffix(rest, strings.Repeat(" ", len(first)-1)+"\r") {
		t.Errorf("it showed %s, and then %s", strconv.Quote(string(first)), strconv.Quote(rest))
	}
}
