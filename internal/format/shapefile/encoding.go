package shapefile

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/pattern"
)

// languages gives the code page for the language byte of a .dbf. The byte 0x57
// is left out: it means the writer's own code page, whichever that was.
var languages = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x08: "865", 0x09: "437", 0x0a: "850", 0x0b: "437",
	0x0d: "437", 0x0e: "850", 0x0f: "437", 0x10: "850", 0x11: "437", 0x12: "850", 0x13: "932",
	0x14: "850", 0x15: "437", 0x16: "850", 0x17: "865", 0x18: "437", 0x19: "437", 0x1a: "850",
	0x1b: "437", 0x1c: "863", 0x1d: "850", 0x1f: "852", 0x22: "852", 0x23: "852", 0x24: "860",
	0x25: "850", 0x26: "866", 0x37: "850", 0x40: "852", 0x4d: "936", 0x4e: "949", 0x4f: "950",
	0x50: "874", 0x58: "1252", 0x59: "1252", 0x64: "852", 0x65: "866", 0x66: "865", 0x6c: "863",
	0x78: "950", 0x79: "949", 0x7a: "936", 0x7b: "932", 0x7c: "874", 0x7d: "1255", 0x7e: "1256",
	0x87: "852", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

var (
	isoPage      = pattern.New(`^(?:ISO[ _-]?)?8859[ _-]?([0-9]+)$`)
	numberedPage = pattern.New(`^(?:ANSI|OEM|CP)? ?([0-9]+)$`)
)

// codePage returns the encoding that a .cpg names, or nil.
func codePage(name string) format.Encoding {
	spellings := []string{name}
	name = strings.ToUpper(name)
	if m := isoPage.FindStringSubmatch(name); m != nil {
		spellings = []string{"iso-8859-" + m[1]}
	} else if m := numberedPage.FindStringSubmatch(name); m != nil {
		if m[1] == "65001" {
			return unicode.UTF8
		}
		spellings = []string{"windows-" + m[1], "cp" + m[1]}
	}
	for _, spelling := range spellings {
		if enc, err := format.LookupEncoding(spelling); err == nil {
			return enc
		}
	}
	return nil
}

// A textDecoder follows what the files say of themselves, then takes valid UTF-8
// as such, and only then turns to the encoding that the user named.
type textDecoder struct {
	declared, named format.Encoding
	description     *layer.Description
	warned          bool
}

func newTextDecoder(cpg *format.Source, language byte, named format.Encoding,
	d *layer.Description) (*textDecoder, error) {
	t := &textDecoder{named: named, description: d}
	if cpg != nil {
		const longestName = 64
		name, err := cpg.Head(longestName)
		if err != nil {
			return nil, err
		}
		t.declared = codePage(format.Trim(string(name)))
	}
	if page, known := languages[language]; known && t.declared == nil {
		t.declared = codePage(page)
	}
	return t, nil
}

func (t *textDecoder) decode(raw []byte) string {
	text := strings.Trim(string(raw), " ")
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return format.Trim(text)
	}
	enc := t.declared
	if enc == unicode.UTF8 {
		text, enc = dropCutCharacter(text), nil
	}
	if enc == nil && utf8.ValidString(text) {
		return format.Trim(text)
	}
	if enc == nil {
		enc = t.fallback()
	}
	decoded, _ := enc.NewDecoder().String(text) // these decoders replace what they cannot read
	return format.Trim(decoded)
}

func (t *textDecoder) fallback() format.Encoding {
	if t.named != nil {
		return t.named
	}
	if !t.warned {
		t.warned = true
		t.description.Warnf("the text is not UTF-8, and was read as Windows-1252; " +
			"if names look wrong, use --encoding")
	}
	return charmap.Windows1252
}

// dropCutCharacter removes the part of a character that the width of a column has left.
func dropCutCharacter(text string) string {
	for i := len(text) - 1; i >= max(len(text)-utf8.UTFMax, 0); i-- {
		if utf8.RuneStart(text[i]) && !utf8.FullRuneInString(text[i:]) {
			return text[:i]
		}
	}
	return text
}
