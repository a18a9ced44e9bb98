package report

import (
	"io"

	"github.com/truesite/truesite/internal/claims"
)

// Claims is the checked statements.
type Claims []claims.Row

// Count returns how many claims have a verdict.
func (c Claims) Count(v claims.Verdict) (n int) {
	for _, row := range c {
		if row.Verdict == v {
			n++
		}
	}
	return n
}

// Write writes the claims as text or JSON.
func (c Claims) Write(w io.Writer, format Format) error {
	if format == JSON {
		return WriteJSON(w, struct {
			Claims Claims `json:"claims"`
			Failed int    `json:"failed"`
		}{c, c.Count(claims.Failed)})
	}
	verdicts := map[claims.Verdict]string{claims.Proved: "proved by a witness",
		claims.Checked: "checked on this range", claims.Failed: "FAILED"}
	t := newTerminal(w)
	for _, row := range c {
		t.line("%s: %s", row.Name, verdicts[row.Verdict])
		t.sections(Section{"  Claim", row.Statement}, Section{"  Method", row.Method}, Section{"  Found", row.Figure})
		t.line("")
	}
	t.line("%s: %d proved, %d checked on a range, %d failed.", Count(len(c), "claim"),
		c.Count(claims.Proved), c.Count(claims.Checked), c.Count(claims.Failed))
	return t.Flush()
}
