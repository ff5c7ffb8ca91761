package plot

import (
	"fmt"
	"html"
	"image/color"
	"io"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

func (f Figure) writeSVG(w io.Writer) error {
	// Without a white ground the text would vanish on a dark page.
	element := strings.Replace(f.svg(), ">", `>`+"\n"+`<rect width="100%" height="100%" fill="white" />`, 1)
	_, err := io.WriteString(w, `<?xml version="1.0" encoding="UTF-8"?>`+"\n"+element)
	return err
}

// InlineSVG returns an <svg> element for a web page, with a description for those who cannot see it.
// Text and axes take the page's colour, and the CSS variables --muted, --faint and --blue.
func (f Figure) InlineSVG(description string) string {
	element := f.svg(hex(ink), "currentColor", hex(muted), "var(--muted)", hex(faint), "var(--faint)", hex(hues[0]), "var(--blue)")
	return `<svg role="img" aria-label="` + html.EscapeString(description) + `"` + strings.TrimPrefix(element, "<svg")
}

// svg returns the <svg> element, after replacing pairs of strings in its attributes.
func (f Figure) svg(replacements ...string) string {
	letters := lettering{anyScript: true}
	canvas := &svgCanvas{Canvas: vgsvg.New(f.size(letters))}
	f.draw(canvas, letters)
	var document strings.Builder
	_, _ = canvas.WriteTo(&document) // a Builder cannot fail
	_, element, _ := strings.Cut(canvas.pinWidths(document.String()), "<svg")

	replacer := strings.NewReplacer(append(replacements,
		// Arial and Helvetica have the widths that the text was laid out with.
		"Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal", "Liberation Sans,Arial,Helvetica,sans-serif",
		"data:image/jpg", "data:image/png", // vgsvg mislabels it
		"fill:none;", "fill:none;stroke-linejoin:round;",
	)...)
	// Quotes in text are escaped, so every second part is the value of an attribute.
	parts := strings.Split(element, `"`)
	for i := 1; i < len(parts); i += 2 {
		parts[i] = replacer.Replace(parts[i])
	}
	return `<svg xml:space="preserve"` + strings.Join(parts, `"`)
}

// svgCanvas remembers the width of each piece of text, or 0 if it needs another font.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.Canvas.FillString(face, at, text)
	if strings.ContainsFunc(text, func(r rune) bool { return !inFont(r) }) {
		text = ""
	}
	c.widths = append(c.widths, face.Width(text))
}

// pinWidths holds text to the room that it was given, for a viewer that has only a wider font.
func (c *svgCanvas) pinWidths(document string) string {
	const tag = "<text "
	parts := strings.SplitAfter(document, tag)
	for i, width := range c.widths {
		if width > 0 {
			parts[i] += fmt.Sprintf(`textLength="%.4g" lengthAdjust="spacingAndGlyphs" `, width)
		}
	}
	return strings.Join(parts, "")
}

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02X%02X%02X", c.R, c.G, c.B) }
