package generate

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/testkit"
)

func spec(space string) General {
	return General{
		Spec: Spec{
			Seed: "x", Agents: 2000, Sites: 6, Length: 10 * truesite.Unit,
			Towns: 2, Mix: [3]int{0, 0, 1}, MaxWeight: 4,
		},
		Space: space, Facilities: []string{`A "1"`, "B", "C", "D"},
		MaxNeeds: 2, MaxStrength: 3, Capacity: 1, Restricted: 6, Built: 1, Grid: 5,
	}
}

func TestTheGeneralSpecIsFollowed(t *testing.T) {
	for _, space := range Spaces {
		g := spec(space)
		testkit.Check(g.Check())
		var text bytes.Buffer
		testkit.Check(g.WriteInstance(&text))
		var file struct {
			Facilities []string
			Built      map[string]string
			Sites      []struct{ For []string }
			Agents     []struct{ Needs map[string]int }
			Network    [][3]any
			Nodes      map[string]any
		}
		testkit.Check(json.Unmarshal(text.Bytes(), &file))

		sizes, strengths := map[int]bool{}, map[int]bool{}
		for _, a := range file.Agents {
			sizes[len(a.Needs)] = true
			for _, s := range a.Needs {
				strengths[s] = true
			}
		}
		if !slices.Equal(file.Facilities, g.Facilities) || len(file.Built) != 1 ||
			len(file.Agents) != g.Agents || len(file.Sites[5].For) == 0 ||
			len(sizes) != 2 || len(strengths) != 3 {
			t.Errorf("%s: needs come in the sizes %v, with the strengths %v", space, sizes, strengths)
		}
		cycles := len(file.Network) - len(file.Nodes) + 1
		if space == Tree && cycles != 0 || space == Network && cycles < 1 {
			t.Errorf("the %s has %d cycles", space, cycles)
		}
	}
}

func TestTheSitesAlwaysHoldTheFacilities(t *testing.T) {
	for seed := range 200 {
		g := spec(Plane)
		g.Seed, g.Capacity = strconv.Itoa(seed), 1+seed%2
		g.Sites, g.Restricted = 4/g.Capacity, 4/g.Capacity
		p := general.Problem{Facilities: g.Facilities}
		for _, s := range g.drawSites() {
			p.Sites = append(p.Sites, general.Site{Capacity: g.Capacity, For: s.only})
		}
		p.Sites[g.home(0)].Built = general.SetOf(0)
		if err := p.Check(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestBadGeneralSpecsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*General){
		`--space "moon"`:     func(g *General) { g.Space = "moon" },
		"at most 9000":       func(g *General) { g.Length = 9001 * truesite.Unit },
		"cannot hold 4":      func(g *General) { g.Sites, g.Restricted = 3, 0 },
		"--mix is for two":   func(g *General) { g.UseMix = true },
		"--max-needs 5":      func(g *General) { g.MaxNeeds = 5 },
		"--built-count 5":    func(g *General) { g.Built = 5 },
		"--site-count 10001": func(g *General) { g.Sites = general.MaxSites + 1 },
	} {
		g := spec(Globe)
		spoil(&g)
		testkit.Mentions(t, g.Check(), want)
	}
	for text, want := range map[string]string{
		"0": "1 to 64", "65": "1 to 64", "A,,B": "empty", "A, A": "repeated",
	} {
		_, err := FacilityNames(text)
		testkit.Mentions(t, err, want)
	}
}
