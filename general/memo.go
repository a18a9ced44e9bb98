package general

import "sync/atomic"

// A memo keeps the result of a computation that has succeeded. It is safe for
// concurrent use. Callers that come together may each do the work, so that none
// has to wait on another's context.
type memo[T any] struct{ value atomic.Pointer[T] }

func (m *memo[T]) get(compute func() (T, error)) (T, error) {
	if v := m.value.Load(); v != nil {
		return *v, nil
	}
	v, err := compute()
	if err == nil {
		m.value.Store(&v)
	}
	return v, err
}
