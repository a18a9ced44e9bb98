package value

import (
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

const (
	// joinerPattern matches what always stands between two names.
	joinerPattern = `(?:\s*(?:[,;|+&\n\x1f、，；]|\band(?:/or)?\b)\s*)+`
	// strengthPattern matches ":2", "=2", "*2" or "(2)", with the number in one of two groups.
	strengthPattern = ` ?(?:[:=*×] ?(` + strengthNumber + `)|\((` + strengthNumber + `)\))`
	strengthNumber  = `-?(?:\d+(?:[.,]\d+)?|\.\d+)(?:e-?\d+)?`
)

// softJoiners stand between names in some columns, and inside them in others.
var softJoiners = []string{"/", " und ", " et ", " y ", " en ", " e ", "・", " "}

var (
	joiner        = pattern.New(`(?i)` + joinerPattern)
	leadingJoiner = pattern.New(`^(?i)` + joinerPattern)
	afterName     = pattern.New(`^[.!。]*(?:` + strengthPattern + `)?` +
		`(?:$|` + joinerPattern + `| ?[/・] ?| (?:(?:und|et|y|en|e) )?)`)
	lastStrength  = pattern.New(strengthPattern + `$`)
	strengthComma = pattern.New(`([:=*×(] ?\d+),(\d)`)
	timeInName    = pattern.New(`\b\d\d?:\d\d$`)
	listItem      = pattern.New(`^\s*(?:u?'((?:[^'\\]|\\.|'')*)'|("(?:[^"\\]|\\.)*")|([^,'"][^,]*?))` +
		`\s*(?::\s*([-\d.eE]+|(?i:true|false))\s*)?(?:,|$)`)
)

// listItems splits a cell whose own form keeps the names apart: a list of JSON,
// Python, R or PostgreSQL, or Microsoft Forms' semicolon after each name. An item
// may end with its strength, as in "Pool: 0.25".
func listItems(text string) ([]string, bool) {
	for _, mark := range []string{format.ListMark, ";"} {
		if strings.HasSuffix(text, mark) {
			return tidy(strings.Split(text, mark)), true
		}
	}
	for _, ends := range [][2]string{{"[", "]"}, {"{", "}"}, {"c(", ")"}, {"(", ")"}} {
		inner, opens := strings.CutPrefix(text, ends[0])
		inner, closes := strings.CutSuffix(inner, ends[1])
		if opens && closes && (ends[1] != ")" || strings.ContainsAny(inner, `'"`)) {
			return splitItems(format.Trim(inner))
		}
	}
	return nil, false
}

// splitItems reads names with commas between them. Each may be in quotes, and
// may have a strength after a colon.
func splitItems(s string) ([]string, bool) {
	var names []string
	for s != "" {
		m := listItem.FindStringSubmatch(s)
		if m == nil {
			return nil, false
		}
		name := strings.NewReplacer(`\'`, "'", "''", "'", `\\`, `\`).Replace(m[1]) + m[3]
		if m[2] != "" {
			var err error
			if name, err = strconv.Unquote(strings.ReplaceAll(m[2], `\/`, "/")); err != nil {
				name = m[2][1 : len(m[2])-1]
			}
		}
		switch strength := strings.ToLower(m[4]); strength {
		case "", "true":
		case "false":
			name += ": 0"
		default:
			name += ": " + strength
		}
		names, s = append(names, name), s[len(m[0]):]
	}
	return tidy(names), true
}

func tidy(names []string) []string {
	for i, name := range names {
		names[i] = format.Trim(name)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// splitAtJoiners splits a cell at every joiner, and reports whether the cell's
// own form keeps the parts apart.
func splitAtJoiners(text string) (parts []string, exact bool) {
	if names, ok := listItems(text); ok {
		return names, true
	}
	return tidy(joiner.Split(strengthComma.ReplaceAllString(text, "$1.$2"), -1)), false
}

// cutStrength returns a name without the strength after it, and whether that
// stood in brackets.
func cutStrength(part string) (name string, bracketed bool) {
	m := lastStrength.FindStringSubmatch(part)
	if m == nil || len(m[0]) == len(part) || timeInName.MatchString(part) {
		return part, false
	}
	return strings.TrimSuffix(part, m[0]), m[2] != ""
}
