// Package hugepage has the heap backed by pages of 2 MiB, where the system gives
// those only on request, as many Linux distributions do. With millions of rows that
// saves up to a quarter of the time: faults, and misses of the address cache.
//
// It affects the whole process, so only a main package should use it.
package hugepage

import "time"

// patience is longer than a small job takes, which would lose by clearing huge pages.
const patience = 150 * time.Millisecond

// RequestSoon asks for huge pages if the program is still running in a moment.
// It returns at once. A refusal costs only speed.
func RequestSoon() { time.AfterFunc(patience, request) }
