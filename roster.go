package truesite

// A roster holds the agents in the order given. It grows a page at a time, so
// that a stream of unknown length is never copied.
type roster struct {
	pages [][]row
	size  int

	lightest Weight // the least weight above 0
}

const pageSize = 1 << 16

// A row is an agent in 16 bytes: MaxWeight leaves two bits for the need.
type row struct {
	position Position
	packed   uint64
}

func (r row) need() Need     { return Need(r.packed & 3) }
func (r row) weight() Weight { return Weight(r.packed >> 2) }

func (r *roster) add(a Agent) {
	if r.size%pageSize == 0 {
		// The first page starts small: the analyses build millions of tiny instances.
		r.pages = append(r.pages, make([]row, 0, min(r.size+8, pageSize)))
	}
	page := &r.pages[len(r.pages)-1]
	*page = append(*page, row{a.Position, uint64(a.Weight)<<2 | uint64(a.Need)})
	r.size++
	if a.Weight > 0 && (r.lightest == 0 || a.Weight < r.lightest) {
		r.lightest = a.Weight
	}
}

func (r *roster) at(i int) Agent {
	row := r.pages[i/pageSize][i%pageSize]
	return Agent{row.position, row.need(), row.weight()}
}
