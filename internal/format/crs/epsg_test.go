package crs

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

var update = flag.Bool("update", false, "write codes.txt and datums.txt from PROJ's database")

// A dumped is a line that testdata/dump.py prints: a datum's alias, or a system.
type dumped struct {
	Alias, Datum     string
	Code             int
	WKT2, WKT1, ESRI string
}

// TestUpdate writes the tables, and logs for how many systems the dialects agree.
func TestUpdate(t *testing.T) {
	if !*update {
		t.Skip("it only runs with -update, and needs Python and PROJ")
	}
	out := testkit.Must(exec.Command(testkit.Tool(t, "python3"), "testdata/dump.py").Output())
	var systems []dumped
	aliases, official := map[string]string{}, map[string]bool{}
	for line := range bytes.Lines(out) {
		var d dumped
		testkit.Check(json.Unmarshal(line, &d))
		if d.Code != 0 {
			systems = append(systems, d)
			continue
		}
		official[bareDatum(d.Datum)] = true
		if alias := bareDatum(d.Alias); aliases[alias] == "" && alias != "" {
			aliases[alias] = bareDatum(d.Datum)
		}
	}
	datums = "# Other names of datums. See epsg.go.\n"
	for _, alias := range slices.Sorted(maps.Keys(aliases)) {
		if !official[alias] {
			datums += alias + " " + aliases[alias] + "\n"
		}
	}
	testkit.Check(os.WriteFile("datums.txt", []byte(datums), 0o666))
	testkit.Check(os.WriteFile("codes.txt", []byte(codeTable(t, systems)), 0o666))
}

func codeTable(t *testing.T, systems []dumped) string {
	var table strings.Builder
	table.WriteString("# EPSG codes. See epsg.go.\n")
	pairs, agreeing := 0, 0
	for _, d := range systems {
		r, err := FromWKT(d.WKT2)
		if err != nil || r.Conversion != "" {
			continue
		}
		if !r.System.Planar {
			fmt.Fprintln(&table, d.Code, "degrees")
			continue
		}
		digest := r.System.Definition
		for _, text := range []string{d.WKT1, d.ESRI} {
			if other, err := FromWKT(text); err == nil {
				pairs++
				if other.System.Definition == digest {
					agreeing++
				} else {
					t.Log("another definition of", d.Code, other.System.Name)
				}
			}
		}
		if r.Distorts {
			digest += "!"
		}
		fmt.Fprintln(&table, d.Code, digest, r.System.Unit)
	}
	t.Logf("%d of %d texts in WKT 1 and ESRI's dialect agree with WKT 2", agreeing, pairs)
	return table.String()
}
