package general

import "github.com/truesite/truesite/internal/parallel"

// stepsPerWorker is about the least work, in distances read, that repays the
// start of a goroutine.
const stepsPerWorker = 1 << 17

// workersFor returns how many goroutines should share a job of so many steps.
func workersFor(steps int) int {
	if steps < 2*stepsPerWorker {
		return 1
	}
	return min(steps/stepsPerWorker, parallel.Cores())
}
