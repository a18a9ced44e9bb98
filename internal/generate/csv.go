package generate

import (
	"io"
	"strconv"

	"github.com/truesite/truesite"
)

// bytesPerWrite is about what a pipe holds.
const bytesPerWrite = 60 << 10

// WriteAgents writes the agents as a table.
func (s Spec) WriteAgents(w io.Writer) error {
	needs := [...]string{
		truesite.All:        ",both,",
		truesite.OnlyFirst:  ",F1,",
		truesite.OnlySecond: ",F2,",
	}
	buf := []byte("position,needs,weight\n")
	for a := range s.DrawAgents() {
		buf = append(appendPosition(buf, a.Position), needs[a.Need]...)
		buf = append(strconv.AppendInt(buf, int64(a.Weight/truesite.Person), 10), '\n')
		if len(buf) > bytesPerWrite {
			if _, err := w.Write(buf); err != nil {
				return err
			}
			buf = buf[:0]
		}
	}
	_, err := w.Write(buf)
	return err
}

// WriteSites writes the sites as a table.
func (s Spec) WriteSites(w io.Writer) error {
	buf := []byte("position\n")
	for _, site := range s.DrawSites() {
		buf = append(appendPosition(buf, site.Position), '\n')
	}
	_, err := w.Write(buf)
	return err
}

func appendPosition(buf []byte, x truesite.Position) []byte { return appendSteps(buf, int64(x/Step)) }

// appendSteps writes a number of steps with its three decimals.
func appendSteps(buf []byte, steps int64) []byte {
	buf = strconv.AppendInt(buf, steps/1000, 10)
	n := steps % 1000
	return append(buf, '.', '0'+byte(n/100), '0'+byte(n/10%10), '0'+byte(n%10))
}
