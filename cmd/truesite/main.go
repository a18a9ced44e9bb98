// Truesite places facilities on candidate sites along a line, by rules under
// which nobody gains by lying. Run "truesite help" for its commands.
package main

import (
	"os"

	"github.com/truesite/truesite/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
