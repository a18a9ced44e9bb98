package research

import (
	"io"

	"github.com/truesite/truesite/internal/claims"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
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
func (c Claims) Write(w io.Writer, format report.Format) error {
	if format == report.JSON {
		return report.WriteJSON(w, struct {
			Claims Claims `json:"claims"`
			Failed int    `json:"failed"`
		}{Claims: c, Failed: c.Count(claims.Failed)})
	}
	verdicts := map[claims.Verdict]string{
		claims.Proved:  "proved by a witness",
		claims.Checked: "checked on this range",
		claims.Failed:  "FAILED",
	}
	t := prose.NewTerminal(w)
	for _, row := range c {
		t.Line("%s: %s", row.Name, verdicts[row.Verdict])
		t.Sections(
			prose.Section{Title: "  Claim", Text: row.Statement},
			prose.Section{Title: "  Method", Text: row.Method},
			prose.Section{Title: "  Found", Text: row.Figure},
		)
		t.Line("")
	}
	t.Line("%s: %d proved, %d checked on a range, %d failed.", prose.Count(len(c), "claim"),
		c.Count(claims.Proved), c.Count(claims.Checked), c.Count(claims.Failed))
	return t.Flush()
}
