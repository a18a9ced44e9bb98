package crs

import (
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/geo"
)

// Two tables of facts from the EPSG dataset (© IOGP) and ESRI's names for it, as
// PROJ ships them. The package's test writes them, with -update.
var (
	// Each line has a code, and then "degrees" or the digest and the unit of a
	// projection. A "!" marks one that distorts.
	//go:embed codes.txt
	codes string

	// Each line has another name of a datum, and its name in the dataset.
	//go:embed datums.txt
	datums string
)

// lookUp returns the rest of the line of a table that starts with key.
func lookUp(table, key string) (string, bool) {
	_, rest, found := strings.Cut(table, "\n"+key+" ")
	rest, _, _ = strings.Cut(rest, "\n")
	return rest, found
}

func isWebMercator(code int) bool {
	return slices.Contains([]int{3857, 3785, 900913, 102100, 102113}, code)
}

// FromCode returns the system that has a code in the EPSG dataset.
func FromCode(code int) (Reference, error) {
	if isWebMercator(code) {
		return webMercator(), nil
	}
	entry, found := lookUp(codes, strconv.Itoa(code))
	if !found {
		return Reference{}, fmt.Errorf("the coordinate system with the code %d is unknown; %s",
			code, cure)
	}
	digest, unit, planar := strings.Cut(entry, " ")
	if !planar {
		return Reference{}, nil
	}
	digest, distorts := strings.CutSuffix(digest, "!")
	system := geo.System{
		Planar:     true,
		Unit:       unit,
		Code:       fmt.Sprint("EPSG:", code),
		Definition: digest,
	}
	return Reference{System: system, Distorts: distorts}, nil
}

// datumName returns the same word for all names of a datum.
func datumName(name string) string {
	name = bareDatum(name)
	if official, found := lookUp(datums, name); found {
		return official
	}
	return name
}

func bareDatum(name string) string {
	return strings.TrimSuffix(squash(strings.TrimPrefix(name, "D_")), "ensemble")
}
