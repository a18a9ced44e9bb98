package hugepage

import (
	"bytes"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
)

const (
	// reach is how much of the heap's growth is covered. It takes addresses, and no
	// memory until it is used.
	reach = 1 << 30

	// piece bounds what is cleared in vain: the runtime clears all of an allocation
	// if any of it has been used before.
	piece = 16 << 20
)

// request marks the addresses that the heap will grow into. The runtime has no call
// for that, so it allocates them, marks them, and frees them untouched.
func request() {
	setting, err := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if err != nil || !bytes.Contains(setting, []byte("[madvise]")) {
		return // they come unasked, or not at all
	}
	percent := debug.SetGCPercent(-1) // or the same piece would come again and again
	for range reach / piece {
		if syscall.Madvise(make([]byte, piece), syscall.MADV_HUGEPAGE) != nil {
			break
		}
	}
	debug.SetGCPercent(percent)
	runtime.GC()
}
