package web

import (
	"fmt"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/web/draft"
)

func TestBadEdits(t *testing.T) {
	c := Open(t, "example", "town")
	for edit, word := range map[string]string{
		`{"table": "roads"}`:                                "unknown",
		`{"table": "agents", "index": 99}`:                  "no row 99",
		`{"table": "sites", "index": -1, "add": true}`:      "no row -1",
		`{"table": "agents", "amount": "-1"}`:               "weight",
		`{"table": "sites", "amount": "1.5"}`:               "capacity",
		`{"table": "agents", "needs": []}`:                  "at least one",
		`{"table": "agents", "needs": [4]}`:                 "no facility 4",
		`{"table": "agents", "place": "Atlantis"}`:          "Atlantis",
		`{"table": "agents", "place": "NaN, 1"}`:            "off the map",
		`{"table": "agents", "point": [1e300, 0]}`:          "off the map",
		`{"table": "agents", "position": "3"}`:              "needs a line",
		`{"table": "facilities", "name": "pool"}`:           "already has a meaning",
		`{"table": "facilities", "add": true}`:              "no name",
		`{"table": "facilities", "built": 7}`:               "no site 7",
		`{"table": "facilities", "index": 2, "built": 0}`:   "Pool",
		`{"cost": "cheap"}`:                                 "cheap",
		`{"anchor": "quay"}`:                                "needs a line",
		strings.Repeat(`{}, `, draft.MaxEdits) + `{}`:       "limit of 10000",
		repeated(`{"table": "agents", "remove": true}`, 16): "the last",
		repeated(`{"table": "sites", "remove": true}`, 6):   "",
	} {
		w := c.Send("decide", `"edits": [`+edit+`]`)
		if w.Code != http.StatusBadRequest || !strings.Contains(w.Body.String(), word) {
			t.Errorf("%.60s: got %d %.200s, want %q", edit, w.Code, w.Body, word)
		}
	}
	var after sheet
	if c.Ask("sheet", `"edits": []`, &after); !reflect.DeepEqual(after, c.Sheet) {
		t.Error("edits changed the problem that the server keeps")
	}
}

func repeated(edit string, n int) string { return strings.Repeat(edit+", ", n-1) + edit }

func TestRemovingAFacilityRenumbersTheOthers(t *testing.T) {
	c := Open(t, "agents:a.json", `{"facilities": ["A", "B", "C", "D"], "built": {"D": "Quay"},
		"sites": [{"position": 0, "for": ["B"]}, {"name": "Quay", "position": 5, "capacity": 3}],
		"agents": [{"position": 1, "needs": ["A", "B", "D"]}, {"position": 2, "needs": ["B"]}, 3]}`)
	var s sheet
	c.Ask("sheet", `"edits": [{"table": "facilities", "index": 1, "remove": true}]`, &s)
	got := fmt.Sprint(s.Facilities, s.Built, s.Agents[0].Needs, s.Agents[2].Needs, " ", s.Agents[1].Amount, " ", s.Sites[0].Amount)
	if want := "[A C D] [-1 -1 1] [0 2] [] 0 0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if notes := strings.Join(s.Warnings, " "); strings.Count(notes, "only B") != 2 {
		t.Errorf("the rows that lost their only facility are not told of: %s", notes)
	}
}

func TestABuiltSiteNeedsANameOfItsOwn(t *testing.T) {
	w := Open(t, "example", "town").Send("download",
		`"format": "files", "edits": [{"table": "sites", "name": "College Field"}]`)
	if w.Code != http.StatusBadRequest || !strings.Contains(w.Body.String(), "rename one") {
		t.Errorf("got %d %.100s", w.Code, w.Body)
	}
}

func TestEveryFormatDownloads(t *testing.T) {
	for _, name := range []string{"town", "valley"} {
		c := Open(t, "example", name)
		for _, format := range append([]report.Format{instanceFormat, filesFormat}, report.DecisionFormats...) {
			w := c.Send("download", fmt.Sprintf(`"format": %q`, format))
			if w.Code != http.StatusOK || w.Body.Len() == 0 {
				t.Errorf("%s as %s: got %d %.200s", name, format, w.Code, w.Body)
			}
		}
	}
}

func TestTheStoreIsBounded(t *testing.T) {
	s := &store{maxCount: 3, maxBytes: 100}
	var ids []string
	add := func(size int64, want string) {
		t.Helper()
		id, _ := s.add(new(problem), size)
		ids = append(ids, id)
		var kept []int
		for i, id := range ids {
			for _, k := range s.kept {
				if k.id == id {
					kept = append(kept, i)
				}
			}
		}
		if fmt.Sprint(kept) != want {
			t.Errorf("after %d bytes it keeps %v, want %s", size, kept, want)
		}
	}
	add(10, "[0]")
	add(10, "[0 1]")
	add(10, "[0 1 2]")
	if _, err := s.get(ids[0]); err != nil {
		t.Fatal(err)
	}
	add(10, "[0 2 3]")
	add(85, "[3 4]")
	add(101, "[3 4]")

	if w := call("/api/decide", `{"problem": "`+ids[4]+`"}`); w.Code != http.StatusGone {
		t.Errorf("an id from another server got %d", w.Code)
	}
}
