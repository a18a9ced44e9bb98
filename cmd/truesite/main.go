// Truesite places facilities on candidate sites from what people report, by rules
// under which lying does not pay. Run "truesite help" for its commands.
package main

import (
	"os"

	"github.com/truesite/truesite/internal/cli"
	"github.com/truesite/truesite/internal/hugepage"
)

func main() {
	hugepage.RequestSoon()
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
