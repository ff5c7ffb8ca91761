package network

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table/input"
)

// maxDepth limits the nesting of XML elements and GML lists.
const maxDepth = 1000

// hasRoot returns a test for XML that opens the given element.
func hasRoot(name string) func(head []byte) bool {
	return func(head []byte) bool {
		return bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) && (bytes.Contains(head, []byte("<"+name)) || bytes.Contains(head, []byte(":"+name+" ")))
	}
}

// An element is an XML element, without regard to namespaces.
type element struct {
	name, parent string
	attributes   []xml.Attr
	line         int
	text         []byte // what precedes any child; set by the time it ends
	hasChild     bool
}

func (e *element) get(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (e *element) has(name string) bool {
	return slices.ContainsFunc(e.attributes, func(a xml.Attr) bool { return a.Name.Local == name })
}

// boundedBytes stops the decoder, which holds each token whole, at one that is too long.
type boundedBytes struct {
	*input.Text
	count    int
	lastLine int // of the last byte that Read returned
}

var errLongToken = fmt.Errorf("a tag, text or value here is longer than the limit of %d MiB", input.MaxLine>>20)

func (b *boundedBytes) ReadByte() (byte, error) {
	if b.count++; b.count > input.MaxLine {
		return 0, errLongToken
	}
	return b.Text.ReadByte()
}

// Read stops at the end of a line, so that a decoder is never further than that.
func (b *boundedBytes) Read(p []byte) (int, error) {
	line := b.Line() + 1
	for n := range p {
		c, err := b.ReadByte()
		if err != nil {
			return n, err
		}
		p[n], b.lastLine = c, line
		if c == '\n' {
			return n + 1, nil
		}
	}
	return len(p), nil
}

var xmlDeclaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)
})

// declaredEncoding returns the encoding that a file names in an XML declaration, if it has one.
func declaredEncoding(file *input.File) string {
	const longestDeclaration = 200
	found := xmlDeclaration().FindSubmatch(file.Head(longestDeclaration))
	// A declaration that can be read byte by byte is not in UTF-16, whatever it says.
	if found == nil || hasPrefixFold(found[1], "utf") {
		return ""
	}
	return string(found[1])
}

// keepCharset tells the XML decoder that the text is UTF-8 already.
func keepCharset(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }

// walkXML streams a document with the given root, visiting the start and end of each element.
func (r *reader) walkXML(root string, start, end func(*element) error) error {
	source := &boundedBytes{Text: r.Text()}
	decoder := xml.NewDecoder(source)
	decoder.CharsetReader = keepCharset
	open := []element{{}}
	var chars []byte
	for seenRoot := false; ; {
		line := source.Line() + 1
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			parent := &open[len(open)-1]
			if !parent.hasChild {
				parent.text, parent.hasChild = bytes.Clone(bytes.TrimSpace(chars[:min(len(chars), 1<<10)])), true
			}
			e := element{name: token.Name.Local, parent: parent.name, attributes: token.Attr, line: line}
			open, chars, source.count = append(open, e), chars[:0], 0
			switch {
			case len(open) > maxDepth:
				return r.Errorf(line, "elements are nested deeper than the limit of %d", maxDepth)
			case e.parent == "" && (e.name != root || seenRoot):
				return r.Errorf(line, "expected one element <%s> round the whole file, but found %s", root, text.Quote("<"+e.name+">"))
			}
			seenRoot, err = true, start(&open[len(open)-1])
		case xml.EndElement:
			e := &open[len(open)-1]
			if !e.hasChild {
				e.text = bytes.TrimSpace(chars)
			}
			open, chars, source.count, err = open[:len(open)-1], chars[:0], 0, end(e)
		case xml.CharData:
			chars = append(chars, token...)
		case nil:
			if errors.Is(err, io.EOF) && seenRoot {
				return nil
			}
			return r.xmlError(err, root, source.Line()+1)
		}
		if err != nil {
			return err
		}
	}
}

func (r *reader) xmlError(err error, root string, line int) error {
	var syntax *xml.SyntaxError
	switch {
	case r.Text().Err() != nil:
		return r.Text().Err()
	case errors.Is(err, io.EOF):
		return r.Errorf(0, "there is no element <%s>; if the file is in another format, say so with the option format", root)
	case errors.As(err, &syntax):
		return r.Errorf(syntax.Line, "the XML is malformed or cut short: %.200s", syntax.Msg)
	}
	return r.Errorf(line, "%.200s", strings.TrimPrefix(err.Error(), "xml: "))
}
