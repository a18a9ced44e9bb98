package format

import (
	"context"
	"unicode/utf8"

	"github.com/truesite/truesite/internal/parallel"
)

// validChunk is how much text is checked at a time. It fits a core's own cache.
const validChunk = 128 << 10

// firstInvalid returns the offset of the first byte that is not UTF-8, or -1.
// Each core checks one stretch of a long text.
func firstInvalid(ctx context.Context, s *Source) (int64, error) {
	type result struct {
		offset int64
		err    error
	}
	stretches := min(int64(parallel.Cores()), 1+s.Size()/validChunk)
	results := make([]result, stretches)
	err := parallel.Each(ctx, len(results), func(i int) {
		from := characterStart(s, s.Size()*int64(i)/stretches)
		to := characterStart(s, s.Size()*int64(i+1)/stretches)
		results[i].offset, results[i].err = firstInvalidIn(ctx, s, from, to)
	})
	if err != nil {
		return 0, err
	}
	for _, r := range results {
		if r.offset >= 0 || r.err != nil {
			return r.offset, r.err
		}
	}
	return -1, nil
}

// characterStart moves an offset past the rest of a character that it may cut in two.
func characterStart(s *Source, offset int64) int64 {
	if offset == 0 {
		return 0
	}
	rest, _ := s.Fill(make([]byte, utf8.UTFMax-1), offset) // an error is met again
	for _, b := range rest {
		if utf8.RuneStart(b) {
			break
		}
		offset++
	}
	return offset
}

func firstInvalidIn(ctx context.Context, s *Source, from, to int64) (int64, error) {
	buf := make([]byte, min(to-from, validChunk))
	for from < to {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		chunk, err := s.Fill(buf[:min(to-from, validChunk)], from)
		if err != nil {
			return 0, err
		}
		valid := validPrefix(chunk)
		if valid == 0 { // otherwise the chunk may only have cut a character in two
			return from, nil
		}
		from += int64(valid)
	}
	return -1, nil
}

// validPrefix returns how many bytes at the start of text are UTF-8.
func validPrefix(text []byte) int {
	if utf8.Valid(text) {
		return len(text)
	}
	for valid := 0; ; {
		r, n := utf8.DecodeRune(text[valid:])
		if r == utf8.RuneError && n == 1 {
			return valid
		}
		valid += n
	}
}
