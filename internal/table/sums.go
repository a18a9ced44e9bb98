package table

import "github.com/truesite/truesite/internal/format"

// maxSummed bounds the columns whose sums are kept. A few are evidence enough.
const maxSummed = 4

// decimalMarks are the two ways to read a number. The style of a column is the
// caller's to settle, so its sum is kept under both.
var decimalMarks = [2]byte{'.', ','}

// Sums are those of some rows, in billionths. They may wrap round, which does no
// harm, since only their differences are looked at.
type sums struct {
	rows    int
	columns [maxSummed][len(decimalMarks)]int64
}

// add counts a row.
func (s *sums) add(r format.Record, columns []int) {
	s.rows++
	for i, column := range columns {
		c := r.Cell(column)
		for k, mark := range decimalMarks {
			if c.Typed {
				mark = '.'
			}
			s.columns[i][k] += billionths(c.Text, mark)
		}
	}
}

// plus returns s and sign times other.
func (s sums) plus(sign int, other sums) sums {
	s.rows += sign * other.rows
	for i := range s.columns {
		for k := range decimalMarks {
			s.columns[i][k] += int64(sign) * other.columns[i][k]
		}
	}
	return s
}

// shows reports whether one row has the sum of others in a column, and that is not 0.
func (s sums) shows(others sums, column int) bool {
	for k := range decimalMarks {
		got, want := s.columns[column][k], others.columns[column][k]
		cutOff := int64(others.rows) // each number may have lost up to a billionth
		if got != 0 && got != unreadable && -cutOff <= got-want && got-want <= cutOff {
			return true
		}
	}
	return false
}

// unreadable spoils each sum that it is part of. Any number would do whose
// multiples stay far from real sums as they wrap round.
const unreadable = -0x61c8864680b583eb

// billionths reads the number that a text starts with, or returns 0. It returns
// unreadable if the digits are grouped in a way that rules out the decimal mark.
func billionths(text string, mark byte) int64 {
	const decimals, group = 9, 3
	sign := int64(1)
	if text != "" && text[0] == '-' {
		sign, text = -1, text[1:]
	}
	var n int64
	sinceComma := -1 // the digits since the last mark for thousands, if there was one
	missing := -1    // the decimals that are yet to come, once the decimal mark has
scan:
	for i := range len(text) {
		switch b := text[i]; {
		case '0' <= b && b <= '9':
			if missing != 0 {
				n = n*10 + int64(b-'0')
			}
			if missing > 0 {
				missing--
			} else if missing < 0 && sinceComma >= 0 {
				sinceComma++
			}
		case missing >= 0:
			break scan
		case b == mark:
			missing = decimals
		case b == '.' || b == ',':
			sinceComma = 0
		case b != ' ' && b != '\'' && b < 0x80: // other spaces and apostrophes are beyond ASCII
			break scan
		}
	}
	if sinceComma >= 0 && sinceComma != group {
		return unreadable
	}
	if missing < 0 {
		missing = decimals
	}
	for range missing {
		n *= 10
	}
	return sign * n
}
