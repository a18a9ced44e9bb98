// Package example holds the instances that are built into the command.
package example

import (
	"embed"
	"encoding/json"
	"fmt"
	"strings"
)

//go:embed data/*.json
var files embed.FS

// Names lists the examples. The first is the one to start with.
var Names = []string{
	"valley", "town", "meeting",
	"paper-sum-lie", "paper-max-lie", "paper-theorem-1", "paper-theorem-3", "overruled",
}

// Open returns the instance file of an example.
func Open(name string) ([]byte, error) {
	data, err := files.ReadFile("data/" + name + ".json")
	if err != nil {
		return nil, fmt.Errorf("--example %q is unknown; use one of %s",
			name, strings.Join(Names, ", "))
	}
	return data, nil
}

// Description says what an example shows, or returns "" if there is none.
func Description(name string) string {
	var file struct{ Description string }
	data, _ := Open(name)
	_ = json.Unmarshal(data, &file)
	return file.Description
}
