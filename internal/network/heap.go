package network

// A queue gives out arcs from the shortest on. It is a binary heap, whose root
// is at 0.
type queue []arc

func (q *queue) push(a arc) {
	*q = append(*q, a)
	q.rise(len(*q)-1, a)
}

// rise puts an arc at a free place, or as far above it as it belongs.
func (q queue) rise(i int, a arc) {
	for i > 0 {
		parent := (i - 1) / 2
		if q[parent].length <= a.length {
			break
		}
		q[i] = q[parent]
		i = parent
	}
	q[i] = a
}

func (q *queue) pop() arc {
	h := *q
	top, last := h[0], len(h)-1
	// Move the free place down to a leaf, which needs no branch that is hard to
	// predict. The last arc seldom has far to rise from there.
	i := 0
	for child := 1; child < last; child = 2*i + 1 {
		child += int(uint64(h[child+1].length-h[child].length) >> 63)
		h[i] = h[child]
		i = child
	}
	h.rise(i, h[last])
	*q = h[:last]
	return top
}
