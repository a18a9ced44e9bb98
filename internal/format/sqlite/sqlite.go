// Package sqlite reads the rows of whole tables from an SQLite 3 file.
//
// That is all a GeoPackage needs, and it takes only a walk over b-trees whose
// format is fixed for good. The two ports of SQLite to Go would add about 5 MB
// to the command and minutes to a first build, and would run a stranger's views
// and triggers. This reader runs no SQL, never writes or locks, and reads from
// memory as well as from disk.
package sqlite

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"

	"github.com/truesite/truesite/internal/format"
)

const (
	fileHeaderSize = 100
	smallestUsable = 480 // bytes of a page

	interiorPage, leafPage = 5, 13 // the types of a table's pages
	maxDepth               = 20    // as in SQLite itself
)

var (
	big = binary.BigEndian

	// ErrDamaged is wrapped by every error about a file that breaks the format.
	ErrDamaged = errors.New("the database is damaged")
)

func damaged(problem string, args ...any) error {
	return fmt.Errorf("%w (%s)", ErrDamaged, fmt.Sprintf(problem, args...))
}

// Recognise reports whether a file that starts with head is an SQLite database.
func Recognise(head []byte) bool { return bytes.HasPrefix(head, []byte("SQLite format 3\x00")) }

// A Database is an opened file.
type Database struct {
	source   *format.Source
	pageSize int64
	usable   int64 // the bytes of a page that no extension reserves
	encoding uint32
	schema   map[string]definition // by the name in lower case
}

// Open reads the header and the list of tables.
func Open(s *format.Source) (*Database, error) {
	head, err := s.Head(fileHeaderSize)
	if err != nil {
		return nil, err
	}
	if len(head) < fileHeaderSize {
		return nil, damaged("its header is cut off")
	}
	db := &Database{
		source:   s,
		pageSize: int64(big.Uint16(head[16:])),
		encoding: big.Uint32(head[56:]),
	}
	if db.pageSize == 1 { // the largest size does not fit its field
		db.pageSize = 1 << 16
	}
	db.usable = db.pageSize - int64(head[20])
	if db.usable < smallestUsable || bits.OnesCount64(uint64(db.pageSize)) != 1 {
		return nil, damaged("its header is garbled")
	}
	countIsCurrent := bytes.Equal(head[24:28], head[92:96])
	if size := db.pageSize * int64(big.Uint32(head[28:])); countIsCurrent && size > s.Size() {
		return nil, damaged("it is cut off after %d of its %d bytes", s.Size(), size)
	}
	return db, db.readSchema()
}

// A walk is one pass over a table's tree.
type walk struct {
	*Database
	visit     func(rowID int64, record []byte) error
	pagesLeft int64            // no page is read twice, so a loop runs out of them
	pages     [maxDepth][]byte // the one being read at each depth
	overflow  []byte
	record    []byte
}

func (db *Database) walk(root int64, visit func(rowID int64, record []byte) error) error {
	w := &walk{Database: db, visit: visit, pagesLeft: db.source.Size() / db.pageSize}
	return w.tree(root, 0)
}

// page reads the usable part of a page into a buffer, which it makes if need be.
func (w *walk) page(number int64, buffer *[]byte) ([]byte, error) {
	w.pagesLeft--
	if number < 1 || number*w.pageSize > w.source.Size() || w.pagesLeft < 0 {
		return nil, damaged("page %d is missing, or is used twice", number)
	}
	if *buffer == nil {
		*buffer = make([]byte, w.usable)
	}
	return w.source.Fill(*buffer, (number-1)*w.pageSize)
}

func (w *walk) tree(number int64, depth int) error {
	if depth == maxDepth {
		return damaged("its pages form a loop")
	}
	page, err := w.page(number, &w.pages[depth])
	if err != nil {
		return err
	}
	header := page
	if number == 1 {
		header = page[fileHeaderSize:]
	}
	isLeaf, cells, pointers := header[0] == leafPage, int(big.Uint16(header[3:])), header[12:]
	if isLeaf {
		pointers = header[8:]
	}
	garbled := func() error { return damaged("page %d is garbled", number) }
	if !isLeaf && header[0] != interiorPage || 2*cells > len(pointers) {
		return garbled()
	}
	room := len(page) // cells do not overlap
	for i := range cells {
		at := int(big.Uint16(pointers[2*i:]))
		if at+4 > len(page) || room < 0 {
			return garbled()
		}
		if isLeaf {
			var size int
			size, err = w.leafCell(page[at:])
			room -= size
		} else {
			err = w.tree(int64(big.Uint32(page[at:])), depth+1)
		}
		if err != nil {
			return err
		}
	}
	if isLeaf {
		return nil
	}
	return w.tree(int64(big.Uint32(header[8:])), depth+1)
}

// leafCell visits a row, and returns how many of its bytes are on the page.
func (w *walk) leafCell(cell []byte) (int, error) {
	size, cell := varint(cell)
	rowID, cell := varint(cell)
	if cell == nil || size < 0 || size > w.source.Size() {
		return 0, errRecord
	}
	local := w.localSize(size)
	if local == size && size <= int64(len(cell)) {
		return int(local), w.visit(rowID, cell[:size])
	}
	if local+4 > int64(len(cell)) {
		return 0, errRecord
	}
	w.record = append(w.record[:0], cell[:local]...)
	for next := big.Uint32(cell[local:]); int64(len(w.record)) < size; {
		page, err := w.page(int64(next), &w.overflow)
		if err != nil {
			return 0, err
		}
		next, w.record = big.Uint32(page), append(w.record, page[4:]...)
	}
	return int(local), w.visit(rowID, w.record[:size])
}

// localSize returns how much of a record stays on its leaf, by the formula of
// the section "B-tree Pages" in SQLite's description of its file format.
func (db *Database) localSize(size int64) int64 {
	most := db.usable - 35
	if size <= most {
		return size
	}
	least := (db.usable-12)*32/255 - 23
	if fitting := least + (size-least)%(db.usable-4); fitting <= most {
		return fitting
	}
	return least
}
