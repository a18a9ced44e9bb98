package xlsx

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strconv"

	"github.com/truesite/truesite/internal/format"
)

// Rows and strings are nearly all of a workbook. Reading them token by token takes
// about 60% of the time of decoding them into tagged structs.

// A rowElement is a row as the file has it.
type rowElement struct {
	number int
	hidden bool
	cells  []cellElement
}

// A cellElement is a cell as the file has it.
type cellElement struct {
	reference  string // such as "B7"
	kind       string // of the value, such as "s" for the index of a shared string
	style      uint
	value      string
	hasValue   bool
	formula    string
	hasFormula bool
}

// eachElement calls visit for each element inside the one that has just started, down
// to any depth. If visit reads an element to its end, it must say so.
func eachElement(d *xml.Decoder, visit func(xml.StartElement) (read bool, err error)) error {
	for depth := 1; depth > 0; {
		token, err := nextToken(d)
		switch token := token.(type) {
		case xml.StartElement:
			var read bool
			if read, err = visit(token); !read {
				depth++
			}
		case xml.EndElement:
			depth--
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// nextToken returns a token inside an element, where the part must not end.
func nextToken(d *xml.Decoder) (xml.Token, error) {
	token, err := d.RawToken()
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return token, err
}

// rootElement returns the start of the element that holds all of a part.
func rootElement(d *xml.Decoder) (xml.StartElement, error) {
	for {
		token, err := nextToken(d)
		if start, ok := token.(xml.StartElement); ok || err != nil {
			return start, err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

// appendText appends the content of the element that has just started.
func appendText(text []byte, d *xml.Decoder) ([]byte, error) {
	for {
		token, err := nextToken(d)
		if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, token...)
		case xml.StartElement:
			return nil, errors.New("an element stands inside a text")
		case xml.EndElement:
			return text, nil
		}
	}
}

// readString joins the runs of a string. Its phonetic guides are not part of it.
func readString(d *xml.Decoder) (string, error) {
	var text []byte
	err := eachElement(d, func(e xml.StartElement) (read bool, err error) {
		switch e.Name.Local {
		case "t":
			text, err = appendText(text, d)
			return true, err
		case "rPh":
			return true, eachElement(d, func(xml.StartElement) (bool, error) { return false, nil })
		}
		return false, nil
	})
	return string(text), err
}

// read reads the row that has just started.
func (row *rowElement) read(d *xml.Decoder, start xml.StartElement) error {
	number, _ := strconv.ParseInt(attribute(start, "r"), 10, 32) // without one, it is the next
	*row = rowElement{
		number: int(number),
		hidden: flag(attribute(start, "hidden")).isSet(),
		cells:  row.cells[:0],
	}
	return eachElement(d, func(e xml.StartElement) (bool, error) {
		if e.Name.Local != "c" {
			return false, nil
		}
		c, err := readCell(d, e)
		if len(row.cells) <= format.MaxColumns || c.value != "" { // beyond that, blanks are spare
			row.cells = append(row.cells, c)
		}
		return true, err
	})
}

func readCell(d *xml.Decoder, start xml.StartElement) (cellElement, error) {
	c := cellElement{reference: attribute(start, "r"), kind: attribute(start, "t")}
	if index := attribute(start, "s"); index != "" {
		style, err := strconv.ParseUint(index, 10, 32)
		if err != nil {
			return c, err
		}
		c.style = uint(style)
	}
	err := eachElement(d, func(e xml.StartElement) (read bool, err error) {
		var text []byte
		switch e.Name.Local {
		case "v":
			text, err = appendText(nil, d)
			c.value, c.hasValue = string(bytes.TrimSpace(text)), true
		case "f":
			text, err = appendText(nil, d)
			c.formula, c.hasFormula = string(text), true
		case "is":
			c.value, err = readString(d)
			c.kind, c.hasValue = "inlineStr", true
		default:
			return false, nil
		}
		return true, err
	})
	return c, err
}
