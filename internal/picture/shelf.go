package picture

// A box is a rectangle that something has taken.
type box struct{ left, top, right, bottom float64 }

// A layout keeps labels apart.
type layout struct{ taken []box }

// claim takes a box, unless it meets one that is taken.
func (l *layout) claim(b box) bool {
	for _, t := range l.taken {
		if b.left < t.right && t.left < b.right && b.top < t.bottom && t.top < b.bottom {
			return false
		}
	}
	l.taken = append(l.taken, b)
	return true
}

// A shelf lays labels in rows along the line.
type shelf struct {
	layout
	width float64 // of the picture
	rows  int     // how many may be used
	used  int
}

// put finds the first row with room for a label of width w near x, and returns
// the label's middle. The stem from x to that row must cross no other label.
func (s *shelf) put(x, w float64) (middle float64, row int, ok bool) {
	const gap = 5
	middle = min(max(x, w/2+2), s.width-w/2-2)
	for row := range s.rows {
		label := box{middle - w/2 - gap, float64(row), middle + w/2 + gap, float64(row + 1)}
		before := len(s.taken)
		if s.claim(label) && (row == 0 || s.claim(box{x - 1, 0, x + 1, float64(row)})) {
			s.used = max(s.used, row+1)
			return middle, row, true
		}
		s.taken = s.taken[:before]
	}
	return 0, 0, false
}

// spread moves labels of the given widths apart, as little as it must, so that
// they fit side by side. The wanted middles are in order.
func spread(wanted, widths []float64, room float64) []float64 {
	const gap = 14
	middles := append([]float64(nil), wanted...)
	for range 40 {
		for i := range middles {
			middles[i] = min(max(middles[i], widths[i]/2+2), room-widths[i]/2-2)
			if i > 0 {
				overlap := max((widths[i-1]+widths[i])/2+gap-(middles[i]-middles[i-1]), 0)
				middles[i-1], middles[i] = middles[i-1]-overlap/2, middles[i]+overlap/2
			}
		}
	}
	return middles
}
