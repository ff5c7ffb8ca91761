package table

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strings"

	"golang.org/x/net/html/charset"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table/input"
)

// A workbook is unpacked in memory, so it has tighter limits than text.
const (
	maxWorkbook  = 256 << 20
	freeWorkbook = 16 << 20 // may unpack from an archive of any size
	maxPartDepth = 100

	maxRowElements = 500_000 // a row has at most 16,384 cells
)

// maxElements limits the parts of a workbook that excelize holds as trees.
var maxElements = map[string]int{
	"[content_types].xml": 100_000, ".rels": 100_000, "workbook.xml.rels": 100_000, "workbook.xml": 100_000, "theme1.xml": 100_000,
	"styles.xml": 500_000, "sharedstrings.xml": 2_200_000, "calcchain.xml": 2_200_000,
}

var errLargeWorkbook = fmt.Errorf("the workbook unpacks to more than the limit of %d MiB; save the sheet as CSV", maxWorkbook>>20)

func damaged(cause error) error { return fmt.Errorf("the workbook is damaged (%w)", cause) }

// checkArchive refuses a zip file that is no workbook, or is too large or damaged.
func checkArchive(file *input.File, archive *zip.Reader, packed int64) error {
	// The sizes can be trusted, because archive/zip refuses to unpack more than is declared.
	var unpacked int64
	for _, part := range archive.File {
		unpacked += int64(min(part.UncompressedSize64, math.MaxUint32))
	}
	if unpacked > maxWorkbook {
		return errLargeWorkbook
	}
	if err := input.CheckUnpacked(packed, unpacked, freeWorkbook); err != nil {
		return fmt.Errorf("%w; save the sheet as CSV", err)
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }) {
		return errors.New("this zip archive is not an .xlsx workbook; unpack it, or save it as .xlsx or CSV")
	}
	for _, part := range archive.File {
		if limit, isRead := maxElements[path.Base(strings.ToLower(part.Name))]; isRead {
			if err := walkPart(file, part, limit, func(xml.Token) {}); err != nil {
				return err
			}
		}
	}
	return nil
}

func partDecoder(contents io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(contents)
	decoder.CharsetReader = charset.NewReaderLabel
	return decoder
}

func decodePart(part *zip.File, into any) error {
	contents, err := part.Open()
	if err != nil {
		return err
	}
	return errors.Join(partDecoder(contents).Decode(into), contents.Close())
}

// walkPart visits the XML of a part, and refuses it if it is damaged or has too many elements.
// excelize takes a fault in a sheet for its end, which would lose rows in silence.
func walkPart(file *input.File, part *zip.File, limit int, visit func(xml.Token)) error {
	contents, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = contents.Close() }()
	decoder := partDecoder(contents)
	for depth, elements, rowStart := 0, 0, math.MaxInt; file.Interrupted() == nil; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			elements++
			if token.Name.Local == "row" {
				rowStart = elements
			}
		case xml.EndElement:
			depth--
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return damaged(err)
		case depth > maxPartDepth || elements > limit || elements-rowStart > maxRowElements:
			return fmt.Errorf("the workbook's part %s is past the limit on elements or nesting; save the sheet as CSV", text.Quote(part.Name))
		}
		visit(token)
	}
	return file.Interrupted()
}
