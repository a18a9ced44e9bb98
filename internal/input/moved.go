package input

import "github.com/truesite/truesite/internal/dataset"

// These now live in package dataset.
type (
	Dataset     = dataset.Dataset
	Row         = dataset.Row
	Place       = dataset.Place
	Located     = dataset.Located
	Fingerprint = dataset.Fingerprint
)

// Anonymous now lives in package dataset.
func Anonymous(warning string) string { return dataset.Anonymous(warning) }
