package input

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

var xmlEncoding = regexp.MustCompile(`^<\?xml[^>]*encoding=["']([^"']+)`)

// decode returns the source as UTF-8 without a byte-order mark. What a file
// says of itself comes first, then valid UTF-8, and only then --encoding, so
// that one flag serves an old file read beside a new one.
func (l *loader) decode(s *Source) (*Source, error) {
	head, err := s.head(4096)
	if err != nil {
		return nil, err
	}
	if enc := wideEncoding(head); enc != nil {
		return l.transcode(s, enc)
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return nil, fmt.Errorf("%s is not a text file; save it as CSV or XLSX", s.Name)
	}
	marked := bytes.HasPrefix(head, []byte(byteOrderMark))
	if marked {
		n := int64(len(byteOrderMark))
		s = &Source{Name: s.Name, data: io.NewSectionReader(s.data, n, s.size()-n)}
	}
	bad, err := firstInvalid(s)
	if err != nil || bad < 0 {
		return s, err
	}

	enc := l.encoding
	if m := xmlEncoding.FindSubmatch(head); m != nil && enc == nil {
		enc, _ = lookupEncoding(string(m[1]))
	}
	if enc != nil && enc != unicode.UTF8 {
		return l.transcode(s, enc)
	}
	before, err := s.head(min(bad, inMemory))
	if err != nil {
		return nil, err
	}
	after, err := s.fill(make([]byte, 64<<10), bad)
	if err != nil {
		return nil, err
	}
	line := 1 + bytes.Count(before, []byte("\n"))
	if marked || enc != nil || utf8.RuneCount(before) < len(before) || mostlyUTF8(after) {
		return nil, fmt.Errorf("%s, line %d: the text is not valid UTF-8 from here on; "+
			"save the file again as UTF-8, or name its encoding with --encoding", s.Name, line)
	}
	l.warn("%s, line %d: the text is not UTF-8, and was read as Windows-1252; if names look wrong, use --encoding", s.Name, line)
	return l.transcode(s, charmap.Windows1252)
}

// mostlyUTF8 tells UTF-8 with a stray byte from a code page, whose letters
// seldom happen to form a valid character.
func mostlyUTF8(text []byte) bool {
	balance := 0
	for _, r := range string(text) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, or UTF-16 by its zeros.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), zeros[1] > len(head)/8+8*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), zeros[0] > len(head)/8+8*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func lookupEncoding(name string) (encoding.Encoding, error) {
	bare := strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name))
	aliases := map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "macroman": "macintosh"}
	for _, n := range []string{name, bare, aliases[bare]} {
		if enc, err := htmlindex.Get(n); err == nil {
			return enc, nil
		}
		if enc, err := ianaindex.IANA.Encoding(n); err == nil && enc != nil {
			return enc, nil
		}
	}
	return nil, fmt.Errorf("--encoding %q is unknown; use a name such as windows-1250, iso-8859-2 or shift_jis", name)
}

func (l *loader) transcode(s *Source, enc encoding.Encoding) (*Source, error) {
	text, err := spool(s.Name, enc.NewDecoder().Reader(s.reader()))
	l.temporary = append(l.temporary, text)
	return text, err
}

// firstInvalid returns the offset of the first byte that is not UTF-8, or -1.
func firstInvalid(s *Source) (int64, error) {
	buf := make([]byte, min(s.size(), 128<<10))
	for offset := int64(0); offset < s.size(); {
		chunk, err := s.fill(buf, offset)
		if err != nil {
			return 0, err
		}
		valid := len(chunk)
		if !utf8.Valid(chunk) {
			for valid = 0; ; {
				r, n := utf8.DecodeRune(chunk[valid:])
				if r == utf8.RuneError && n == 1 {
					break
				}
				valid += n
			}
		}
		if valid == 0 { // otherwise the chunk may only have cut a character in two
			return offset, nil
		}
		offset += int64(valid)
	}
	return -1, nil
}
