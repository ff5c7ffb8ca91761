// Package plot draws the figures of a study from plain data, as SVG, PNG or PDF.
//
// Any numbers will do: what cannot be drawn is left out, and a note under the figure says so.
// The same data gives the same bytes.
package plot

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
)

// Figure is a drawing that is ready to be written.
type Figure struct {
	width, height vg.Length // of the body; the title, legend and notes add to the height
	title         string
	charts        []chart
	body          func(sheet, []chart) // is handed the charts, whose labels may have changed since
	legend        []legendEntry
	notes         []string
}

// sheet is a region to draw on, with the lettering that suits its format.
type sheet struct {
	draw.Canvas
	lettering
}

func (s sheet) crop(left, right, bottom, top vg.Length) sheet {
	s.Canvas = draw.Crop(s.Canvas, left, -right, bottom, -top)
	return s
}

var formats = map[string]func(Figure, io.Writer) error{
	".svg": Figure.writeSVG,
	".png": Figure.writePNG,
	".pdf": Figure.writePDF,
}

// FileKind is that of a saved figure. Its mark tells one from a drawing, a photograph or a paper.
var FileKind = atomicfile.Kind{
	Name: "a figure that alphagame drew", Extensions: []string{".svg", ".png", ".pdf"},
	Mark: `(?s)` +
		`\A<\?xml[^>]*>\s*<svg xml:space="preserve"[^>]*>\s*<rect width="100%" height="100%" fill="white" />|` +
		`\A.PNG\r\n.{6}IHDR.{12,21}IDAT|` + // no chunk of metadata comes between; a dot may take several bytes
		`\A%PDF-.*/Producer \([^)]*F.?P.?D.?F.*/CreationDate \(D:19700101000000\)`,
}

// CheckPath returns an error unless the extension names a format. Call it before the work that a figure shows.
func CheckPath(path string) error {
	if formats[extension(path)] == nil {
		return fmt.Errorf("cannot tell the format of the plot %q: end its name with .svg, .png or .pdf", path)
	}
	return nil
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// Write writes the figure in the format that the extension of a path names.
func (f Figure) Write(w io.Writer, path string) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	return formats[extension(path)](f, w)
}

func (f Figure) writePNG(w io.Writer) error {
	const printDPI = 300
	canvas := vgimg.NewWith(vgimg.UseWH(f.size(lettering{})), vgimg.UseDPI(printDPI))
	f.draw(canvas, lettering{})
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

func (f Figure) size(l lettering) (width, height vg.Length) {
	above, below := f.margins(l)
	return f.width + 2*margin, f.height + f.titleHeight(l) + above + below + 2*margin
}

// margins returns the heights of the legend and of the notes.
func (f Figure) margins(l lettering) (above, below vg.Length) {
	return lineHeight * vg.Length(len(legendRows(f.legend, l, f.width))), lineHeight * vg.Length(len(f.noteLines(l)))
}

func (f Figure) noteLines(l lettering) (lines []string) {
	for _, note := range f.notes {
		lines = append(lines, wrap(note, l.style(smallType), f.width)...)
	}
	return lines
}

func (f Figure) draw(canvas vg.CanvasSizer, l lettering) {
	s := sheet{draw.New(canvas), l}.crop(margin, margin, margin, margin)
	above, below := f.margins(l)
	f.drawTitle(s)
	s = s.crop(0, 0, 0, f.titleHeight(l))
	drawLegend(s, f.legend)
	f.body(s.crop(0, 0, below, above), f.charts)

	style := l.style(smallType)
	style.Color = muted
	for i, line := range f.noteLines(l) {
		s.FillText(style, vg.Point{X: s.Min.X, Y: s.Min.Y + below - lineHeight*vg.Length(i+1)}, line)
	}
}
