package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

// TestFilesOfTheFirstRelease opens what the first release wrote, and wants every
// key and value of its results again. Keys may be added, and wording may change.
func TestFilesOfTheFirstRelease(t *testing.T) {
	t.Chdir("testdata/released")
	for line := range bytes.Lines(testkit.Must(os.ReadFile("results.jsonl"))) {
		var want struct {
			Command string
			Exit    int
			Result  json.RawMessage
		}
		testkit.Check(json.Unmarshal(line, &want))
		t.Run(want.Command, func(t *testing.T) {
			out, errs, code := run(append(strings.Fields(want.Command), "--format", "json")...)
			if code != want.Exit {
				t.Fatalf("it exits %d, not %d: %s", code, want.Exit, errs)
			}
			for _, loss := range losses("", exactJSON(want.Result), exactJSON([]byte(out))) {
				t.Error(loss)
			}
		})
	}
}

func exactJSON(data []byte) (v any) {
	d := json.NewDecoder(bytes.NewReader(data))
	d.UseNumber()
	testkit.Check(d.Decode(&v))
	return v
}

// wordingKeys hold sentences for people. They must stay, with the same type.
var wordingKeys = []string{"explanation", "searched", "warnings", "note", "description"}

// losses lists what an old JSON value has and a new one lacks.
func losses(path string, old, now any) (lost []string) {
	if fmt.Sprintf("%T", old) != fmt.Sprintf("%T", now) {
		return []string{fmt.Sprintf("%s was %v, and is %v", path, old, now)}
	}
	switch old := old.(type) {
	case map[string]any:
		for key, value := range old {
			current, ok := now.(map[string]any)[key]
			switch {
			case !ok:
				lost = append(lost, path+"."+key+" is gone")
			case !slices.Contains(wordingKeys, key) || fmt.Sprintf("%T", value) != fmt.Sprintf("%T", current):
				lost = append(lost, losses(path+"."+key, value, current)...)
			}
		}
	case []any:
		items := now.([]any)
		if path == ".mechanisms" { // a comparison gains a row for each new rule
			items = slices.DeleteFunc(items, func(row any) bool {
				return !slices.ContainsFunc(old, func(o any) bool { return ruleOf(o) == ruleOf(row) })
			})
		}
		if len(items) != len(old) {
			return []string{fmt.Sprintf("%s had %d items, and has %d", path, len(old), len(items))}
		}
		for i := range old {
			lost = append(lost, losses(fmt.Sprintf("%s[%d]", path, i), old[i], items[i])...)
		}
	default:
		if old != now {
			lost = append(lost, fmt.Sprintf("%s was %v, and is %v", path, old, now))
		}
	}
	return lost
}

func ruleOf(row any) any { return row.(map[string]any)["mechanism"] }

func TestLossesAreNoticed(t *testing.T) {
	old := exactJSON([]byte(`{"a": [1, {"b": null}], "searched": "all"}`))
	for now, want := range map[string]int{
		`{"a": [1, {"b": null, "c": 2}], "searched": "everything"}`: 0,
		`{"a": [1.0, {}], "searched": "all"}`:                       2,
		`{"a": [1], "searched": 3}`:                                 2,
	} {
		if got := losses("", old, exactJSON([]byte(now))); len(got) != want {
			t.Errorf("%s: got %q", now, got)
		}
	}
}
