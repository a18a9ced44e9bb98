// Package pattern has regular expressions that are compiled when they are first
// used. The readers know dozens, of which a file needs few, and to compile them all
// takes longer than a small decision does.
package pattern

import (
	"regexp"
	"sync"
)

// A Pattern is a regular expression. Its methods are those of [regexp.Regexp].
type Pattern struct{ compiled func() *regexp.Regexp }

// New returns the pattern of a constant expression. If that is invalid, its
// first use panics, so some test must use it.
func New(expression string) *Pattern {
	compile := func() *regexp.Regexp { return regexp.MustCompile(expression) }
	return &Pattern{compiled: sync.OnceValue(compile)}
}

// MatchString reports whether s holds a match.
func (p *Pattern) MatchString(s string) bool { return p.compiled().MatchString(s) }

// FindString returns the first match, or "".
func (p *Pattern) FindString(s string) string { return p.compiled().FindString(s) }

// FindAllString returns up to n matches, or all if n is negative.
func (p *Pattern) FindAllString(s string, n int) []string {
	return p.compiled().FindAllString(s, n)
}

// FindSubmatch returns the first match and its groups, or nil.
func (p *Pattern) FindSubmatch(b []byte) [][]byte { return p.compiled().FindSubmatch(b) }

// FindStringSubmatch is like FindSubmatch for a string.
func (p *Pattern) FindStringSubmatch(s string) []string {
	return p.compiled().FindStringSubmatch(s)
}

// ReplaceAllString replaces each match. In the template, $1 stands for the first group.
func (p *Pattern) ReplaceAllString(s, template string) string {
	return p.compiled().ReplaceAllString(s, template)
}

// ReplaceAllStringFunc replaces each match with what replace returns for it.
func (p *Pattern) ReplaceAllStringFunc(s string, replace func(string) string) string {
	return p.compiled().ReplaceAllStringFunc(s, replace)
}

// Split returns up to n pieces between the matches, or all if n is negative.
func (p *Pattern) Split(s string, n int) []string { return p.compiled().Split(s, n) }
