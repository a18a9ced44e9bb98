package jsondoc

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/testkit"
)

func source(text string) *format.Source { return format.Bytes("j", []byte(text)) }

func TestLinesAndCells(t *testing.T) {
	root := testkit.Must(Parse(source("\n{\"a\": [\n1.50, \" x\\n\",\n[\"A\",\n\"B\"], [],\nnull]}")))
	table := root.Get("a").Table([]string{"a"}, func(n Node, cells []format.Cell) error {
		cells[0] = n.Cell()
		return nil
	})
	var got []string
	for _, r := range testkit.Must(table.Top(10)) {
		got = append(got, fmt.Sprintf("%d %q %v", r.Line, r.Cell(0).Text, r.Cell(0).Typed))
	}
	const want = `3 "1.50" true, 3 "x" false, 4 "A\x1fB\x1f" false, 5 "[]" false, 6 "" false`
	if strings.Join(got, ", ") != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFields(t *testing.T) {
	for text, want := range map[string]string{
		`{"B": 2}`:              "<nil> 2",
		"{\"a\": 1,\n\"c\": 2}": `j, line 2: the key "c" is unknown; use a, b`,
		`{"a": 1, "A": 2}`:      `the key "A" stands twice`,
	} {
		var values [2]Node
		err := testkit.Must(Parse(source(text))).Fields(values[:], "a", "b")
		if got := fmt.Sprint(err, values[1]); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestParseAll(t *testing.T) {
	for text, want := range map[string]string{
		"[1]":                       "1 ",
		"{}\n{\"a\":\n1}\r\n\n{}\n": "1 2 5 ",
		"\x1e{}\n\x1e{}\n":          "1 2 ",
		"{}{}":                      "1 1 ",
		"":                          "line 1: this is not valid JSON",
		"{}\n{\"a\": 1,\n":          "line 2: this is not valid JSON",
		"{}\n]":                     `line 2: this is not valid JSON: "]" follows the end`,
		"[1,\n2,\nx]":               `line 3: this is not valid JSON: invalid character 'x'`,
		strings.Repeat("[", 100):    "64 levels of nesting",
	} {
		values, err := ParseAll(source(text))
		got := ""
		for _, v := range values {
			got += fmt.Sprint(v.Line, " ")
		}
		if got != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %q and %v, want %q", text, got, err, want)
		}
	}
}

func TestRecognise(t *testing.T) {
	for text, want := range map[string]bool{"// a\n{": true, "// a\nkm": false, " {": true, "[1": true, "\x1e{": true, "[km]\n1": false, "a": false} {
		if Recognise([]byte(text)) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func TestUnmarshal(t *testing.T) {
	var game struct{ Game struct{ Count int } }
	err := Unmarshal(t.Context(), source("{\"Game\":\n{\"Count\": \"2\"}}"), &game)
	if !strings.Contains(fmt.Sprint(err), `j, line 2: "Count" cannot be this string`) {
		t.Errorf("got %v", err)
	}
	var numbers []int
	if err := Unmarshal(t.Context(), source("\xff\xfe[\x007\x00]\x00"), &numbers); err != nil || numbers[0] != 7 {
		t.Errorf("got %v and %v", numbers, err)
	}
	if err := Unmarshal(t.Context(), source("[\n7,]"), &numbers); !strings.Contains(fmt.Sprint(err), "j, line 2") {
		t.Errorf("got %v", err)
	}
}

// tree builds what encoding/json would.
func tree(n Node) any {
	switch {
	case n.IsObject():
		object := map[string]any{}
		for key, value := range n.Members() {
			object[key] = tree(value)
		}
		return object
	case n.IsArray():
		array := []any{}
		for element := range n.Elements() {
			array = append(array, tree(element))
		}
		return array
	case n.IsString():
		return n.String()
	case n.IsNumber():
		return json.Number(n.Text)
	case n.IsAbsent():
		return nil
	}
	return n.Text == "true"
}

func FuzzAgainstStandardLibrary(f *testing.F) {
	f.Add(`{"a": [1e3, "x\"]\\", {"": null}, [[]], true], "\u00e9" : -0.5}`)
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ToValidUTF8(text, "?")
		_, _ = ParseAll(source(text))
		root, err := Parse(source(text))
		if err != nil {
			return
		}
		var want any
		decoder := json.NewDecoder(strings.NewReader(root.Text))
		decoder.UseNumber()
		testkit.Check(decoder.Decode(&want))
		if got := tree(root); !reflect.DeepEqual(got, want) {
			t.Errorf("got %#v, want %#v", got, want)
		}
	})
}
