package index

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const limit = 4e18 // of a position

var shapes = map[string]func(r *rand.Rand) int64{
	"uniform":   func(r *rand.Rand) int64 { return r.Int64N(2*limit) - limit },
	"repeats":   func(r *rand.Rand) int64 { return r.Int64N(50) * r.Int64N(3) },
	"all equal": func(*rand.Rand) int64 { return -5 },
	"skewed":    func(r *rand.Rand) int64 { return r.Int64N(limit) >> r.IntN(60) },
}

// scan sums up the agents of a need at or before x, and finds the next one.
func scan(agents []Agent, need uint8, x int64) (t Total, next int64) {
	next = math.MaxInt64
	for _, a := range agents {
		switch {
		case a.Need != need || a.Weight == 0:
		case a.Position <= x:
			t = t.plus(totalOf(a.Position, a.Weight))
		default:
			next = min(next, a.Position)
		}
	}
	return t, next
}

func TestAgainstAScan(t *testing.T) {
	for name, shape := range shapes {
		for _, tt := range []struct{ agents, likely, plain int }{
			{agents: 300},
			{agents: MaxBlock + 2000},
			{agents: MaxBlock + 9000, likely: 500, plain: MaxBlock + 1},
			{agents: sortLimit + 1, likely: maxLikely + 1},
		} {
			r := rand.New(rand.NewPCG(2, 2))
			agents, batches := make([]Agent, tt.agents), make([]Batch, 2)
			for i := range agents {
				a, b := Agent{Position: shape(r), Weight: UnitWeight}, &batches[0]
				if i >= tt.plain {
					a.Weight, a.Need, b = r.Int64N(4), uint8(r.IntN(Needs)), &batches[1]
				}
				agents[i] = a
				b.Append(a)
			}
			likely := make([]int64, tt.likely)
			for i := range likely {
				likely[i] = shape(r)
			}
			blocks := []Block{batches[0].Pack(), batches[1].Pack()}
			x := New(NewList(blocks), func() []int64 { return likely })

			questions := slices.Concat(likely[:min(len(likely), 10)], []int64{math.MinInt64, math.MaxInt64})
			for range 30 {
				i := r.IntN(len(agents))
				if x.At(i) != agents[i] {
					t.Fatalf("%s, %+v: agent %d is %v, want %v", name, tt, i, x.At(i), agents[i])
				}
				questions = append(questions, agents[i].Position+r.Int64N(3)-1)
			}
			for _, q := range questions {
				need := uint8(r.IntN(Needs))
				s := x.Series(need)
				want, next := scan(agents, need, q)
				found := s.Search(func(position int64) bool { return position > q })
				if s.UpTo(q) != want || s.WeightUpTo(q) != want.Weight || found != next {
					t.Fatalf("%s, %+v: at %d got %v and %d, want %v and %d", name, tt, q, s.UpTo(q), found, want, next)
				}
			}
		}
	}
}

func TestColumnsKeepEveryNumber(t *testing.T) {
	r, widths := rand.New(rand.NewPCG(4, 4)), map[[3]bool]int{}
	for range 3000 {
		base, step := int64(r.Uint64())>>r.IntN(64), r.Int64()>>r.IntN(64)
		steps := []int64{1, math.MaxUint16 + 1, math.MaxUint16 + 2, math.MaxUint32 + 1, math.MaxUint32 + 2}[r.IntN(5)]
		numbers := make([]int64, 2+r.IntN(3*packFrom))
		for i := range numbers {
			numbers[i] = base + step*r.Int64N(steps) // an overflow makes a number as good as any
		}
		numbers[0], numbers[1] = base, base+step*(steps-1)
		numbers[len(numbers)-1] += int64(r.IntN(2)) * (step >> r.IntN(4))

		lo, hi := extremes(numbers)
		c, got := newColumn(numbers, lo, hi), make([]int64, len(numbers))
		got[0] = c.at(0)
		c.unpack(got[1:], 1)
		if !slices.Equal(got, numbers) {
			t.Fatalf("got %v, want %v", got, numbers)
		}
		widths[[3]bool{c.short != nil, c.long != nil, c.whole != nil}]++
	}
	if len(widths) != 4 {
		t.Errorf("only these kinds of column were made: %v", widths)
	}
}

// BenchmarkSort is the reason for having a radix sort, and for radixFrom.
func BenchmarkSort(b *testing.B) {
	sorts := map[string]func([]point){
		"radix":    radixSort,
		"standard": func(points []point) { slices.SortFunc(points, comparePoints) },
	}
	for _, n := range []int{8, 16, 32, 64, 256, 10_000} {
		// Many different inputs, or the processor would learn the branches of one.
		r, source := rand.New(rand.NewPCG(3, 3)), make([]point, 1<<17)
		for i := range source {
			source[i].position = r.Int64N(1e12)
		}
		for name, sort := range sorts {
			b.Run(fmt.Sprintf("%d/%s", n, name), func(b *testing.B) {
				points, from := make([]point, n), 0
				for b.Loop() {
					copy(points, source[from:])
					sort(points)
					from = (from + n) % (len(source) - n)
				}
			})
		}
	}
}
