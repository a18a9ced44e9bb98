package dataset

import "github.com/truesite/truesite/internal/network"

// Provenance says how the files were read.
type Provenance struct {
	Readings []Reading // one for each file, in the order in which they were read
	Credits  []string  // what the licences of the data ask every output to show

	// AnonymousWarnings are the warnings without any person's name or place, for
	// a result that is passed on.
	AnonymousWarnings []string
}

// A Reading accounts for one file. It holds no person's name or place.
type Reading struct {
	Use    string `json:"use"` // "agents", "points", "sites", "route", "network" or "distances"
	File   string `json:"file"`
	Format string `json:"format"`
	System string `json:"system,omitempty"` // of its coordinates

	Rows    int       `json:"rows"` // of data; of a route or a map of a network, its lines
	Columns []Column  `json:"columns,omitempty"`
	Skipped []Skipped `json:"skipped,omitempty"`

	// Notes say in sentences what was converted or tidied, such as polygons that
	// stand for points. Network has the counts behind those of a network.
	Notes   []string         `json:"notes,omitempty"`
	Network *network.Summary `json:"-"`
}

// A Column says what became of a column. Either Role or Unused is set.
type Column struct {
	Header string `json:"header"`
	Role   string `json:"role,omitempty"` // such as "weight", or "needs: Clinic"
	Unit   string `json:"unit,omitempty"`
	As     string `json:"as,omitempty"`     // how its cells are read, such as "dates, day first"
	Unused string `json:"unused,omitempty"` // the reason, such as "its header is not known"
}

// Skipped is the rows of one kind that are not data.
type Skipped struct {
	Kind  string `json:"kind"` // such as "title" or "totals"
	Count int    `json:"count"`
	Lines []int  `json:"lines"` // the first hundred
}

// A Fingerprint identifies an input, so that a result can be repeated.
type Fingerprint struct {
	Name, SHA256 string
}
