package picture

// A key is one entry of a legend.
type key struct {
	text string
	draw func(c *canvas, x, y float64) // its symbol, about a point; nil for a title
}

// swatch returns a key whose symbol is a square.
func swatch(text string, side float64, fill, outline string) key {
	return key{text: text, draw: func(c *canvas, x, y float64) {
		c.outlinedRect(x-side/2, y-side/2, side, side, fill, outline)
	}}
}

// legend sets keys in rows below y, and returns where they end.
func (c *canvas) legend(y, width float64, keys []key) float64 {
	const rowHeight, symbolWidth, gap = 22, 24, 10
	if len(keys) == 0 {
		return y
	}
	st := style{size: 12, colour: ink}
	x := 0.0
	for _, k := range keys {
		indent := 0.0
		if k.draw != nil {
			indent = symbolWidth
		}
		text := st.fit(k.text, width-indent)
		if x+indent+st.measure(text) > width && x > 0 {
			x, y = 0, y+rowHeight
		}
		if k.draw != nil {
			k.draw(c, x+symbolWidth/2-1, y+rowHeight/2)
		}
		c.text(x+indent, y+rowHeight/2+4, text, st)
		x += indent + st.measure(text) + gap
	}
	return y + rowHeight
}
