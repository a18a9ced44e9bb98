package sqlite

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// A definition is a row of the schema.
type definition struct {
	root int64 // the first page, or 0 for a view or a virtual table
	sql  string
}

func (db *Database) readSchema() error {
	db.schema = map[string]definition{}
	schema := Table{db: db, root: 1, rowID: -1, defaults: make([]any, 5)}
	return schema.Rows(func(_ int64, row []any) error {
		kind, name, root, sql := row[0], row[1], row[3], row[4]
		if kind == "table" || kind == "view" {
			page, _ := root.(int64)
			key := strings.ToLower(fmt.Sprint(name))
			db.schema[key] = definition{root: page, sql: fmt.Sprint(sql)}
		}
		return nil
	})
}

// Has reports whether there is a table or a view of that name.
func (db *Database) Has(name string) bool {
	_, found := db.schema[strings.ToLower(name)]
	return found
}

// A Table is an ordinary table, whose rows have ids.
type Table struct {
	Columns  []string // those that are stored
	Computed []string // those that SQLite works out when it is asked

	db       *Database
	root     int64
	rowID    int   // the column that stands for the id, or -1
	defaults []any // for rows that are older than a column
}

// Table returns the table of that name, whatever its case.
func (db *Database) Table(name string) (*Table, error) {
	d, found := db.schema[strings.ToLower(name)]
	if !found {
		return nil, damaged("the table %s is missing", format.Quote(name))
	}
	if len(d.sql) > format.MaxLine || strings.Count(d.sql, ",") > format.MaxColumns {
		return nil, fmt.Errorf("%s is past the limit of %d columns",
			format.Quote(name), format.MaxColumns)
	}
	columns, options := splitColumns(tokens.FindAllString(d.sql, -1))
	if d.root == 0 || hasWords(options, "WITHOUT", "ROWID") {
		return nil, fmt.Errorf("%s is a view or a special table, which takes SQL to read",
			format.Quote(name))
	}
	t := &Table{db: db, root: d.root, rowID: -1}
	var types []string
	var key string
	for _, words := range columns {
		first := strings.ToUpper(words[0])
		switch {
		case slices.Contains([]string{"CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"}, first):
			if after := wordsAfter(words, "PRIMARY", "KEY"); len(after) > 0 {
				key = unquote(strings.TrimSpace(strings.Trim(after[0], "()")))
			}
		case hasWords(words[1:], "AS") && !hasWords(words[1:], "STORED"):
			t.Computed = append(t.Computed, unquote(words[0]))
		default:
			if hasWords(words, "PRIMARY", "KEY") && !hasWords(words, "KEY", "DESC") {
				key = unquote(words[0])
			}
			t.Columns = append(t.Columns, unquote(words[0]))
			t.defaults = append(t.defaults, literal(wordsAfter(words[1:], "DEFAULT")))
			types = append(types, unquote(strings.Join(words[1:min(2, len(words))], "")))
		}
	}
	if i := t.Column(key); i >= 0 && strings.EqualFold(types[i], "INTEGER") {
		t.rowID = i
	}
	return t, nil
}

// Column returns the index of a column, whatever its case, or -1.
func (t *Table) Column(name string) int {
	return slices.IndexFunc(t.Columns, func(c string) bool { return strings.EqualFold(c, name) })
}

// Rows visits the rows in the order of their ids. A value is nil, an int64, a
// float64, a string or a []byte. The row and its bytes are reused.
func (t *Table) Rows(visit func(id int64, row []any) error) error {
	buffer := make([]any, 0, len(t.defaults))
	return t.db.walk(t.root, func(id int64, record []byte) error {
		row, err := t.db.values(record, buffer)
		if err != nil {
			return err
		}
		row = append(row, t.defaults[len(row):]...)
		if t.rowID >= 0 {
			row[t.rowID] = id
		}
		return visit(id, row)
	})
}

// tokens matches a comment, a quoted name or text, a word or number, or any other sign.
var tokens = pattern.New(`(?s)--[^\n]*|/\*.*?\*/|(?:"[^"]*")+|(?:'[^']*')+|(?:` +
	"`[^`]*`" + `)+|\[[^\]]*\]|[-+]?[\w.$\x{80}-\x{10ffff}]+|\S`)

// splitColumns takes CREATE TABLE apart into its columns and constraints, and the
// options that follow them. Anything in inner brackets becomes one word.
func splitColumns(all []string) (columns [][]string, options []string) {
	var words, inner []string
	depth := 0
	for i, token := range all {
		if token == ")" {
			depth--
		}
		switch {
		case strings.HasPrefix(token, "--"), strings.HasPrefix(token, "/*"):
		case depth == 0 && token == ")", depth == 1 && token == ",":
			if len(words) > 0 {
				columns = append(columns, words)
			}
			if words = nil; depth == 0 {
				return columns, all[i+1:]
			}
		case depth == 1 && token == ")":
			words, inner = append(words, "("+strings.Join(inner, " ")+")"), nil
		case depth == 1 && token != "(":
			words = append(words, token)
		case depth > 1:
			inner = append(inner, token)
		}
		if token == "(" {
			depth++
		}
	}
	return columns, nil
}

// wordsAfter returns what follows some keywords, or nil if they are not there.
func wordsAfter(words []string, keywords ...string) []string {
	for ; len(words) >= len(keywords); words = words[1:] {
		if slices.EqualFunc(words[:len(keywords)], keywords, strings.EqualFold) {
			return words[len(keywords):]
		}
	}
	return nil
}

func hasWords(words []string, keywords ...string) bool {
	return wordsAfter(words, keywords...) != nil
}

func unquote(word string) string {
	if len(word) < 2 || strings.IndexByte("\"'`[", word[0]) < 0 {
		return word
	}
	quote := word[len(word)-1:]
	return strings.ReplaceAll(word[1:len(word)-1], quote+quote, quote)
}

// literal returns the constant that the words start with, or nil.
func literal(words []string) any {
	if len(words) == 0 {
		return nil
	}
	word := words[0]
	if inner, bracketed := strings.CutPrefix(word, "("); bracketed {
		word = strings.TrimSuffix(inner, ")")
	}
	if n, err := strconv.ParseInt(word, 10, 64); err == nil {
		return n
	}
	if x, err := strconv.ParseFloat(word, 64); err == nil {
		return x
	}
	switch {
	case strings.EqualFold(word, "TRUE"):
		return int64(1)
	case strings.EqualFold(word, "FALSE"):
		return int64(0)
	case unquote(word) != word:
		return unquote(word)
	}
	return nil
}
