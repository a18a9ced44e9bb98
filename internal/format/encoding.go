package format

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/truesite/truesite/internal/pattern"
)

// An Encoding is a way to store text as bytes. Nil leaves it to [Decode].
type Encoding = encoding.Encoding

const byteOrderMark = "\ufeff"

var xmlEncoding = pattern.New(`^<\?xml[^>]*encoding=["']([^"']+)`)

// Decode returns the source as UTF-8 without a byte-order mark, and a warning if
// it had to guess. The result is closed with s.
//
// What a file says of itself comes first, then valid UTF-8, and only then the
// named encoding, so that one flag serves an old file read beside a new one.
func Decode(ctx context.Context, s *Source, named Encoding) (_ *Source, warning string, _ error) {
	head, err := s.Head(4096)
	if err != nil {
		return nil, "", err
	}
	if wide := wideEncoding(head); wide != nil {
		text, err := transcode(ctx, s, s, wide)
		return text, "", err
	}
	if err := refuseBinary(s.Name, head); err != nil {
		return nil, "", err
	}
	text := s
	if bytes.HasPrefix(head, []byte(byteOrderMark)) {
		skip := int64(len(byteOrderMark))
		text = &Source{Name: s.Name, data: io.NewSectionReader(s.data, skip, s.Size()-skip)}
	}
	bad, err := firstInvalid(ctx, text)
	if err != nil || bad < 0 {
		return text, "", err
	}

	if declared := xmlEncoding.FindSubmatch(head); declared != nil && named == nil {
		named, _ = LookupEncoding(string(declared[1]))
	}
	if named == nil || named == unicode.UTF8 {
		saysUTF8 := text != s || named != nil
		if warning, err = guessWestern(text, bad, saysUTF8); err != nil {
			return nil, "", err
		}
		named = charmap.Windows1252
	}
	text, err = transcode(ctx, s, text, named)
	return text, warning, err
}

// refuseBinary tells a text from other files by its lack of zero bytes.
func refuseBinary(name string, head []byte) error {
	before, _, found := bytes.Cut(head, []byte{0})
	if !found {
		return nil
	}
	line := 1 + bytes.Count(before, []byte("\n"))
	if line > 1 && utf8.Valid(before) {
		return fmt.Errorf("%s is not a text file, since line %d has a NUL character; "+
			"remove that, or save it as CSV or XLSX", name, line)
	}
	return fmt.Errorf("%s is not a text file; save it as CSV or XLSX", name)
}

// guessWestern returns the warning for reading a text as Windows-1252, or an
// error if it is more likely UTF-8 that is broken at the offset bad.
func guessWestern(s *Source, bad int64, saysUTF8 bool) (warning string, err error) {
	before, err := s.Head(min(bad, inMemory))
	if err != nil {
		return "", err
	}
	after, err := s.Fill(make([]byte, 64<<10), bad)
	if err != nil {
		return "", err
	}
	line := 1 + bytes.Count(before, []byte("\n"))
	if saysUTF8 || utf8.RuneCount(before) < len(before) || mostlyUTF8(after) {
		return "", fmt.Errorf("%s, line %d: the text is not valid UTF-8 from here on; "+
			"save the file again as UTF-8, or name its encoding with --encoding", s.Name, line)
	}
	return fmt.Sprintf("%s, line %d: the text is not UTF-8, and was read as Windows-1252; "+
		"if names look wrong, use --encoding", s.Name, line), nil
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
func wideEncoding(head []byte) Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	// Digits and separators alone give a quarter of the characters a high byte of
	// zero, while binary files have their zeros on both sides.
	zerosAt := func(side int) bool { return zeros[side] > len(head)/8+8*zeros[1-side] }
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// encodingAliases are common names that neither registry has.
var encodingAliases = map[string]string{
	"cp932":    "shift_jis",
	"cp936":    "gbk",
	"cp949":    "euc-kr",
	"cp950":    "big5",
	"macroman": "macintosh",
}

// LookupEncoding returns the encoding of a name such as "windows-1250".
func LookupEncoding(name string) (Encoding, error) {
	bare := strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name))
	for _, spelling := range []string{name, bare, encodingAliases[bare]} {
		if enc, err := htmlindex.Get(spelling); err == nil {
			return enc, nil
		}
		if enc, err := ianaindex.IANA.Encoding(spelling); err == nil && enc != nil {
			return enc, nil
		}
	}
	return nil, fmt.Errorf("--encoding %q is unknown; "+
		"use a name such as windows-1250, iso-8859-2 or shift_jis", name)
}

// transcode returns s as UTF-8, in a source that is closed with owner.
func transcode(ctx context.Context, owner, s *Source, enc Encoding) (*Source, error) {
	text, err := spoolLines(s.Name, enc.NewDecoder().Reader(Interruptible(ctx, s.Reader())))
	if err != nil {
		return nil, err
	}
	owner.OnClose(text.Close)
	return text, nil
}

// Interruptible returns a reader that fails once the context is done.
func Interruptible(ctx context.Context, r io.Reader) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		return r.Read(p)
	})
}

type readerFunc func([]byte) (int, error)

func (read readerFunc) Read(p []byte) (int, error) { return read(p) }
