package osm

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
)

// The limits of the specification, in bytes.
const (
	maxBlobHeader = 64 << 10
	maxBlob       = 32 << 20
)

// The field numbers of fileformat.proto, and of the HeaderBlock of osmformat.proto.
const (
	blobHeaderType, blobHeaderSize = 1, 3

	blobRaw, blobRawSize, blobZlib = 1, 2, 3
	blobLZMA, blobLZ4, blobZstd    = 4, 6, 7

	requiredFeatures, optionalFeatures = 4, 5
)

var errCutOff = errors.New("it ends in the middle of a block")

// RecognisePBF reports whether a file that starts with head is PBF.
func RecognisePBF(head []byte) bool {
	start := head[:min(len(head), 64)] // a length below 64 KiB, and the type of the first blob
	return bytes.HasPrefix(start, []byte{0, 0}) && bytes.Contains(start, []byte("OSMHeader"))
}

// PBF returns the layer of a PBF file.
func PBF(s *format.Source, o layer.Options) ([]layer.Layer, error) { return layers(s, o, splitPBF) }

func damaged(s *format.Source, offset int64, cause error) error {
	return fmt.Errorf("%s is damaged at byte %d: %s; download it again",
		s.Name, offset, cause.Error())
}

// splitPBF lists the blocks of data, and checks the headers among them.
func splitPBF(ctx context.Context, f *file) error {
	f.newDecoder = func() decoder { return &pbfDecoder{file: f} }
	room, headers := f.unpackedLimit(), 0
	for offset := int64(0); offset < f.source.Size(); {
		if err := ctx.Err(); err != nil {
			return err
		}
		kind, b, err := nextBlock(f.source, offset)
		if err != nil {
			return damaged(f.source, offset, err)
		}
		if room -= int64(b.unpacked); room < 0 {
			return fmt.Errorf("%s: %w", f.source.Name, f.errUnpacked())
		}
		switch kind {
		case "OSMHeader":
			if err := f.readHeader(b); err != nil {
				return err
			}
			headers++
		case "OSMData":
			f.blocks = append(f.blocks, b)
		default: // it may be skipped, says the specification, but then damage would drop roads
			return damaged(f.source, offset, fmt.Errorf("a block has the unknown type %.40q", kind))
		}
		offset = b.offset + int64(b.size)
	}
	f.sorted = f.sorted && headers == 1 // files that were joined are not
	return nil
}

// nextBlock reads the header of a blob.
func nextBlock(s *format.Source, offset int64) (kind string, b block, err error) {
	const prefixSize = 4
	prefix, err := s.Fill(make([]byte, prefixSize), offset)
	if err != nil || len(prefix) < prefixSize {
		return "", b, errCutOff
	}
	length := binary.BigEndian.Uint32(prefix)
	if length > maxBlobHeader {
		return "", b, fmt.Errorf("the header of a block is past the limit of %d KiB",
			maxBlobHeader>>10)
	}
	data, err := s.Fill(make([]byte, length), offset+prefixSize)
	if err != nil || len(data) < int(length) {
		return "", b, errCutOff
	}
	var size uint64
	header := message{rest: data}
	for header.next() {
		switch header.field {
		case blobHeaderType:
			kind = string(header.payload)
		case blobHeaderSize:
			size = header.number
		}
	}
	b = block{offset: offset + prefixSize + int64(length), size: int(size)}
	switch {
	case header.err != nil:
		return "", b, header.err
	case size > maxBlob:
		return "", b, errLargeBlob
	case b.offset+int64(size) > s.Size():
		return "", b, errCutOff
	}
	b.unpacked, err = unpackedSize(s, b)
	return kind, b, err
}

// unpackedSize returns the size that a blob declares, nearly always at its start.
func unpackedSize(s *format.Source, b block) (int, error) {
	const start = 8
	for _, length := range []int{min(start, b.size), b.size} {
		data, err := s.Fill(make([]byte, length), b.offset)
		if err != nil {
			return 0, err
		}
		for blob := (message{rest: data}); blob.next(); {
			if blob.field == blobRawSize && blob.number > maxBlob {
				return 0, errLargeBlob
			}
			if blob.field == blobRawSize {
				return int(blob.number), nil
			}
		}
	}
	return b.size, nil
}

var errLargeBlob = fmt.Errorf("a block is past the limit of %d MiB", maxBlob>>20)

func (f *file) readHeader(b block) error {
	blob, err := f.source.Fill(make([]byte, b.size), b.offset)
	if err != nil {
		return err
	}
	data, err := (&pbfDecoder{file: f}).unpack(&b, blob)
	if err != nil {
		return err
	}
	m := message{rest: data}
	for m.next() {
		if m.field == optionalFeatures && string(m.payload) == "Sort.Type_then_ID" {
			f.sorted = true
		}
		if m.field != requiredFeatures {
			continue
		}
		switch feature := string(m.payload); feature {
		case "OsmSchema-V0.6", "DenseNodes", "LocationsOnWays":
		case "HistoricalInformation":
			return fmt.Errorf("%s: %w", f.source.Name, errHistory)
		default:
			return fmt.Errorf("%s needs the feature %s, which is unknown; save it again as plain PBF",
				f.source.Name, format.Quote(feature))
		}
	}
	if m.err != nil {
		return damaged(f.source, b.offset, m.err)
	}
	return nil
}

// unpack returns the content of a blob, which is valid until the next call.
func (d *pbfDecoder) unpack(b *block, blob []byte) ([]byte, error) {
	var compressed []byte
	m := message{rest: blob}
	for m.next() {
		switch m.field {
		case blobRaw:
			return m.payload, nil
		case blobZlib:
			compressed = m.payload
		case blobLZMA, blobLZ4, blobZstd:
			return nil, fmt.Errorf("%s is compressed with LZ4, LZMA or Zstandard; "+
				"save it again with zlib, which is the usual choice for PBF", d.source.Name)
		}
	}
	err := m.err
	if err == nil {
		err = d.inflate(compressed, b.unpacked)
	}
	if err != nil {
		return nil, damaged(d.source, b.offset, err)
	}
	return d.unpacked, nil
}

// inflate fills d.unpacked, and never unpacks more than the declared size.
func (d *pbfDecoder) inflate(compressed []byte, size int) (err error) {
	if resetter, ok := d.zlib.(zlib.Resetter); ok {
		err = resetter.Reset(bytes.NewReader(compressed), nil)
	} else {
		d.zlib, err = zlib.NewReader(bytes.NewReader(compressed))
	}
	if err != nil {
		d.zlib = nil
		return err
	}
	d.unpacked = resize(d.unpacked, size)
	if _, err := io.ReadFull(d.zlib, d.unpacked); err != nil {
		return err
	}
	// Reading to the end also verifies the checksum.
	extra, err := io.CopyN(io.Discard, d.zlib, 1)
	if extra > 0 {
		return errors.New("a block unpacks past its declared size")
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
