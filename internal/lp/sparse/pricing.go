package sparse

// Both methods mend the violation that is steepest for the length of its edge.
// They keep the squares of the lengths, the weights, by the recurrences of
// Forrest and Goldfarb (Steepest-edge simplex algorithms for linear programming).

// steepest returns the value that is most negative for its weight, or -1.
func steepest(values, weights []float64) int {
	best, slope := -1, 0.0
	for i, value := range values {
		if value < -tolerance && value*value > slope*weights[i] {
			best, slope = i, value*value/weights[i]
		}
	}
	return best
}

// misjudged corrects a weight, and reports whether rounding had left it much too low.
func misjudged(weight *float64, actual float64) bool {
	const factor = 4 // an edge of twice the length
	kept := *weight
	*weight = actual
	return actual > factor*kept
}

func squaredLength(v []float64) (sum float64) {
	for _, value := range v {
		sum += value * value
	}
	return sum
}

// reweighRows updates the weights of the dual method for a pivot.
func (s *simplex[T]) reweighRows(entering, leaving int) {
	pivot, weight := s.alpha.rounded[leaving], s.rowWeights[entering]
	step := s.alphaAsStep()
	for k, rate := range s.beta.rounded {
		if rate == 0 {
			continue
		}
		var overlap float64
		for _, e := range s.scaled[k] {
			overlap += e.value * step[e.index]
		}
		ratio := rate / pivot
		s.rowWeights[k] = max(s.rowWeights[k]-2*ratio*overlap+ratio*ratio*weight, 1+ratio*ratio)
	}
	s.rowWeights[s.basis[leaving]] = weight / (pivot * pivot)
}

// reweighEdges updates the weights of the primal method for a pivot.
func (s *simplex[T]) reweighEdges(leaving int) {
	// An edge raises the slack of a scaled row by 1, so it cannot be very short.
	const least = 1e-3
	pivot, weight := s.alpha.rounded[leaving], s.edgeWeights[leaving]
	overlaps := s.edgeAsRow()
	for i, share := range s.alpha.rounded {
		if ratio := share / pivot; ratio != 0 {
			s.edgeWeights[i] = max(s.edgeWeights[i]-2*ratio*overlaps[i]+ratio*ratio*weight, least)
		}
	}
	s.edgeWeights[leaving] = weight / (pivot * pivot)
}
