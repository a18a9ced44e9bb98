//go:build unix

package main

import (
	"os"
	"path/filepath"
)

func (b *bench) andorra() {
	data := os.Getenv("TRUESITE_DATA")
	if data == "" {
		b.notef("It is not set.")
		return
	}
	folder, err := filepath.Abs(filepath.Join(data, "andorra"))
	if err != nil {
		b.failf("finding the data: %w", err)
	}
	for _, travel := range []string{"drive", "walk"} {
		b.show("truesite decide --travel "+travel, b.repeat(b.runs,
			filepath.Join(folder, "places.csv"),
			"--sites", filepath.Join(folder, "sites.csv"),
			"--network", filepath.Join(folder, "andorra.osm.pbf"),
			"--travel", travel))
	}
}
