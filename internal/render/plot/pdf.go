package plot

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

func (f Figure) writePDF(w io.Writer) error {
	width, height := f.size(lettering{})
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	doc.AddUTF8FontFromBytes(pdfFont, "", bytes.Clone(liberationsansregular.TTF)) // fpdf writes to it
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	f.draw(&pdfCanvas{doc: doc, width: width, height: height}, lettering{})
	return doc.Output(w)
}

const pdfFont = "sans"

// pdfCanvas stands in for gonum's vgpdf, which garbles all text outside ASCII, such as α and φ.
// It draws straight lines only.
type pdfCanvas struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
	images        int
}

// xy converts to fpdf's coordinates, which run down the page.
func (c *pdfCanvas) xy(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }
func (c *pdfCanvas) SetLineWidth(width vg.Length)    { c.doc.SetLineWidth(width.Points()) }
func (c *pdfCanvas) Push()                           { c.doc.TransformBegin() }
func (c *pdfCanvas) Pop()                            { c.doc.TransformEnd() }
func (c *pdfCanvas) Stroke(path vg.Path)             { c.paint(path, "D") }
func (c *pdfCanvas) Fill(path vg.Path)               { c.paint(path, "F") }
func (c *pdfCanvas) Translate(by vg.Point)           { c.doc.TransformTranslate(by.X.Points(), -by.Y.Points()) }
func (c *pdfCanvas) Scale(x, y float64)              { c.doc.TransformScale(100*x, 100*y, 0, c.height.Points()) }

func (c *pdfCanvas) Rotate(angle float64) {
	c.doc.TransformRotate(angle*180/math.Pi, 0, c.height.Points())
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, length := range pattern {
		dashes[i] = length.Points()
	}
	c.doc.SetDashPattern(dashes, offset.Points())
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	n := color.NRGBAModel.Convert(colour).(color.NRGBA)
	r, g, b := int(n.R), int(n.G), int(n.B)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
	c.doc.SetAlpha(float64(n.A)/0xff, "Normal")
}

func (c *pdfCanvas) paint(path vg.Path, operation string) {
	for _, step := range path {
		switch step.Type {
		case vg.MoveComp:
			c.doc.MoveTo(c.xy(step.Pos))
		case vg.LineComp:
			c.doc.LineTo(c.xy(step.Pos))
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			panic("plot: a curved path in a PDF")
		}
	}
	c.doc.DrawPath(operation)
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.doc.SetFont(pdfFont, "", face.Font.Size.Points())
	x, y := c.xy(at)
	c.doc.Text(x, y, text)
}

func (c *pdfCanvas) DrawImage(frame vg.Rectangle, picture image.Image) {
	var encoded bytes.Buffer
	c.doc.SetError(png.Encode(&encoded, picture))
	c.images++
	name, options := fmt.Sprint(c.images), fpdf.ImageOptions{ImageType: "png"}
	c.doc.RegisterImageOptionsReader(name, options, &encoded)
	x, y := c.xy(vg.Point{X: frame.Min.X, Y: frame.Max.Y})
	c.doc.ImageOptions(name, x, y, frame.Size().X.Points(), frame.Size().Y.Points(), false, options, 0, "")
}
