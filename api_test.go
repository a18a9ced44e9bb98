package truesite_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"
)

var sources = importer.ForCompiler(token.NewFileSet(), "source", nil)

// exported lists all that a program can use of a package, one fact on a line.
func exported(path string) (facts []string) {
	pkg := must(sources.Import(path))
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
					add("field %s.%s.%s %s", pkg.Name(), name, f.Name(), types.TypeString(f.Type(), qualifier))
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
	got := slices.Concat(exported("github.com/truesite/truesite"), exported("github.com/truesite/truesite/audit"))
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
	for _, p := range must(sources.Import("github.com/truesite/truesite")).Imports() {
		first, _, _ := strings.Cut(p.Path(), "/")
		if strings.Contains(first, ".") && !strings.HasPrefix(p.Path(), "github.com/truesite/truesite/internal/") {
			t.Errorf("the root package imports %s", p.Path())
		}
	}
}
