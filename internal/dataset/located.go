package dataset

import (
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/space"
)

// Located is where the rows of a table fall in a space.
type Located struct {
	Space   *space.Space
	Points  Agents // of which only the names and the locations are set
	Axis    axis.Axis
	LeftOut int
	Provenance
	Warnings []string
}
