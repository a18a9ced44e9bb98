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

// The measures of a legend, in pixels.
const (
	keyHeight   = 22
	symbolWidth = 24
	keyGap      = 10
)

var keyStyle = style{size: 12, colour: ink}

func (k key) indent() float64 {
	if k.draw == nil {
		return 0
	}
	return symbolWidth
}

func (k key) width() float64 { return k.indent() + keyStyle.measure(k.text) }

func (c *canvas) key(x, y, room float64, k key) {
	if k.draw != nil {
		k.draw(c, x+symbolWidth/2-1, y+keyHeight/2)
	}
	c.text(x+k.indent(), y+keyHeight/2+4, keyStyle.fit(k.text, room-k.indent()), keyStyle)
}

// legend sets keys in rows below y, and returns where they end.
func (c *canvas) legend(y, width float64, keys []key) float64 {
	if len(keys) == 0 {
		return y
	}
	x := 0.0
	for _, k := range keys {
		if x > 0 && x+k.width() > width {
			x, y = 0, y+keyHeight
		}
		c.key(x, y, width, k)
		x += k.width() + keyGap
	}
	return y + keyHeight
}

// legendColumns is like legend, but aligns the keys, to be read down each column.
func (c *canvas) legendColumns(y, width float64, keys []key) float64 {
	widest := 1.0
	for _, k := range keys {
		widest = max(widest, k.width())
	}
	columns := max(int((width+keyGap)/(widest+keyGap)), 1)
	rows := (len(keys) + columns - 1) / columns
	pitch := (width + keyGap) / float64(columns)
	for i, k := range keys {
		c.key(float64(i/rows)*pitch, y+float64(i%rows*keyHeight), pitch-keyGap, k)
	}
	return y + float64(rows*keyHeight)
}
