package report

import (
	"regexp"
	"strings"

	"github.com/truesite/truesite/internal/catalog"
)

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// CommandLine writes the arguments of a truesite command for a POSIX shell.
func CommandLine(args ...string) string {
	words := []string{"truesite"}
	for _, arg := range args {
		if !plainWord.MatchString(arg) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}

// RuleFlags returns the flags that choose exactly this rule again.
func RuleFlags(r catalog.Rule) []string {
	flags := []string{"--mechanism", r.Name, "--objective", r.Objective.String()}
	if r.Rank != 0 {
		flags = append(flags, "--rank", r.Rank.String())
	}
	if r.Seed != "" {
		flags = append(flags, "--seed", r.Seed)
	}
	return flags
}
