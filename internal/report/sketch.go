package report

import "io"

// WriteSketch draws the people, the sites and the optimum on a line of text.
func (d *Decision) WriteSketch(w io.Writer) error {
	t := newTerminal(w)
	t.sketch(d.Scene)
	return t.Flush()
}
