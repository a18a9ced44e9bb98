package picture

import (
	"math/big"

	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/decision"
)

// Contests draws the winner of a facility's vote against so many of its closest
// rivals. Each bar divides the votes between the two. If there was no contest, the
// picture is empty.
func (s Scene) Contests(facility int, v decision.Vote, rivals int, width float64) Picture {
	const rowHeight, barHeight = 42, 13
	if !v.Contested() || v.Voters == 0 {
		return Picture{}
	}
	var c canvas
	y := 0.0
	for _, t := range v.Closest[:min(len(v.Closest), rivals)] {
		ours := style{size: 13, colour: Colour(facility), bold: true}
		theirs := style{size: 13, colour: ink, anchor: "end"}
		c.text(0, y+13, score(s.Label(v.Winner), t.For, ours, width/2-6), ours)
		c.text(width, y+13, score(s.Label(t.Rival), t.Against, theirs, width/2-6), theirs)

		share := 0.5
		if all := new(big.Rat).Add(t.For.Rat(), t.Against.Rat()); all.Sign() > 0 {
			share, _ = all.Quo(t.For.Rat(), all).Float64()
		}
		c.rect(0, y+19, width, barHeight, hairline)
		c.rect(0, y+19, share*width, barHeight, Colour(facility))
		c.line(width/2, y+19, width/2, y+19+barHeight, white, 3)
		c.line(width/2, y+16, width/2, y+22+barHeight, ink, 1)
		y += rowHeight
	}
	c.text(width/2, y+5, "half of the votes", style{size: 11, colour: muted, anchor: "middle"})
	return c.picture(width, y+9, "The votes for "+s.Label(v.Winner)+" against its closest rivals")
}

// score writes a site with its votes. It shortens the name first.
func score(site string, votes general.Votes, st style, room float64) string {
	count := ": " + axis.Grouped(votes.String())
	return st.fit(st.fit(site, room-st.measure(count))+count, room+1)
}
