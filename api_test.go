package truesite_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	_ "github.com/truesite/truesite/audit" // so that a change there runs this test again
)

const module = "github.com/truesite/truesite"

// public lists the packages that other programs can import.
var public = []string{module, module + "/audit", module + "/general"}

// goList returns a line in a format for each package that the public ones need.
func goList(t *testing.T, flags ...string) []string {
	t.Helper()
	args := slices.Concat([]string{"list", "-deps"}, flags, public)
	out, err := exec.CommandContext(t.Context(), "go", args...).Output()
	if err != nil {
		t.Fatalf("go %q: %v", args, err)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

// exported lists all that a program can use of a package, one fact on a line.
func exported(pkg *types.Package) (facts []string) {
	qualifier := func(p *types.Package) string { return p.Name() }
	add := func(format string, args ...any) { facts = append(facts, fmt.Sprintf(format, args...)) }
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		named, isType := object.Type().(*types.Named)
		if c, ok := object.(*types.Const); ok {
			add("%s = %s", types.ObjectString(c, qualifier), c.Val().ExactString())
			continue
		} else if !isType || named.Obj() != object {
			add("%s", types.ObjectString(object, qualifier))
			continue
		}
		if s, ok := named.Underlying().(*types.Struct); ok {
			add("type %s.%s struct, comparable: %t", pkg.Name(), name, types.Comparable(s))
			for f := range s.Fields() {
				if f.Exported() {
					add("field %s.%s.%s %s", pkg.Name(), name, f.Name(),
						types.TypeString(f.Type(), qualifier))
				}
			}
		} else {
			add("%s", types.ObjectString(object, qualifier))
		}
		for m := range named.Methods() {
			if m.Exported() {
				add("%s", types.ObjectString(m, qualifier))
			}
		}
	}
	return facts
}

// A line of testdata/api.txt is a promise. New ones may be added, but none may go.
func TestExportedAPI(t *testing.T) {
	compiled := map[string]string{}
	for _, line := range goList(t, "-export", "-f", "{{.ImportPath}} {{.Export}}") {
		path, file, _ := strings.Cut(line, " ")
		compiled[path] = file
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) }
	packages := importer.ForCompiler(token.NewFileSet(), "gc", open)
	var got []string
	for _, path := range public {
		got = append(got, exported(must(packages.Import(path)))...)
	}
	want := strings.Split(strings.TrimSpace(string(must(os.ReadFile("testdata/api.txt")))), "\n")
	for _, fact := range want {
		if !slices.Contains(got, fact) {
			t.Errorf("this would break programs that use it: %s", fact)
		}
	}
	for _, fact := range got {
		if !slices.Contains(want, fact) {
			t.Errorf("if this is to be kept for good, add it to testdata/api.txt: %s", fact)
		}
	}
}

func TestOnlyTheStandardLibraryIsImported(t *testing.T) {
	for _, path := range goList(t, "-f", "{{with .Module}}{{.Path}}{{end}}") {
		if path != "" && path != module {
			t.Errorf("a public package needs the module %s", path)
		}
	}
}
