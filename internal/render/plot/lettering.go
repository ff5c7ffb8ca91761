package plot

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

var typeface = font.Font{Typeface: "Liberation", Variant: "Sans"}

// lettering sets one line of text. It raises and lowers the characters of 10⁻⁶ and Mᵢⱼ itself, since the
// font lacks most of them, and it gives no other character a meaning, so a label is always plain text.
type lettering struct {
	// anyScript says that the viewer has fonts of its own. Otherwise a missing letter shows as its code point.
	anyScript bool
}

func (l lettering) style(size vg.Length) text.Style {
	return text.Style{Color: ink, Font: font.From(typeface, size), Handler: l}
}

// A run is text at one height: level is 1 for a superscript, -1 for a subscript and otherwise 0.
type run struct {
	text  string
	level int
}

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉ᵢⱼ"
)

func baseline(r rune) (plain rune, level int) {
	if before, _, ok := strings.Cut(superscripts, string(r)); ok {
		return []rune("0123456789−")[len([]rune(before))], 1
	}
	if before, _, ok := strings.Cut(subscripts, string(r)); ok {
		return []rune("0123456789ij")[len([]rune(before))], -1
	}
	return r, 0
}

func (l lettering) runs(line string) (runs []run) {
	for _, r := range line {
		r, level := baseline(r)
		if len(runs) == 0 || runs[len(runs)-1].level != level {
			runs = append(runs, run{level: level})
		}
		runs[len(runs)-1].text += l.spell(r)
	}
	return runs
}

func (l lettering) spell(r rune) string {
	switch {
	case unicode.IsSpace(r):
		return " "
	case unicode.IsGraphic(r) && (l.anyScript || inFont(r)):
		return string(r)
	}
	return fmt.Sprintf("‹%X›", r)
}

func inFont(r rune) bool {
	glyph, err := font.DefaultCache.Lookup(typeface, 1).Face.GlyphIndex(nil, r)
	return err == nil && glyph != 0
}

func (r run) face(size vg.Length) font.Face {
	if r.level != 0 {
		size *= 0.75
	}
	return font.DefaultCache.Lookup(typeface, size)
}

// width allows a full square for each letter that the viewer must find elsewhere.
func (r run) width(size vg.Length) (width vg.Length) {
	face := r.face(size)
	known := strings.Map(func(letter rune) rune {
		if inFont(letter) {
			return letter
		}
		width += face.Font.Size
		return -1
	}, r.text)
	return width + face.Width(known)
}

// Cache, Extents, Lines, Box and Draw make a text.Handler.

func (lettering) Cache() *font.Cache { return font.DefaultCache }

func (lettering) Extents(f font.Font) font.Extents {
	face := run{}.face(f.Size)
	return face.Extents()
}

func (lettering) Lines(line string) []string { return []string{line} }

func (l lettering) Box(line string, f font.Font) (width, height, depth vg.Length) {
	for _, r := range l.runs(line) {
		width += r.width(f.Size)
	}
	extents := l.Extents(f)
	return width, extents.Ascent, extents.Descent
}

func (l lettering) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	c.SetColor(style.Color)
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Rotate(style.Rotation)
		sin, cos := math.Sincos(style.Rotation)
		at = vg.Point{X: at.Y*vg.Length(sin) + at.X*vg.Length(cos), Y: at.Y*vg.Length(cos) - at.X*vg.Length(sin)}
	}
	size := style.Font.Size
	width, height, depth := l.Box(line, style.Font)
	at.X += vg.Length(style.XAlign) * width
	at.Y += vg.Length(style.YAlign)*(height+depth) + size - height // where gonum's axes expect the baseline
	for _, r := range l.runs(line) {
		rise := [...]vg.Length{-0.18, 0, 0.38}[r.level+1] * size
		c.FillString(r.face(size), vg.Point{X: at.X, Y: at.Y + rise}, r.text)
		at.X += r.width(size)
	}
}

// shorten cuts out the middle of a label that is too wide. Labels tend to differ at their ends.
func shorten(label string, style text.Style, width vg.Length) string {
	const mostKept = 100 // letters at each end
	letters := []rune(label)
	for kept := min(len(letters)/2, mostKept); kept > 0 && (len(label) > 8*mostKept || style.Width(label) > width); kept-- {
		label = string(letters[:kept]) + "…" + string(letters[len(letters)-kept:])
	}
	return label
}

// wrap breaks a sentence into lines that fit.
func wrap(sentence string, style text.Style, width vg.Length) (lines []string) {
	for word := range strings.FieldsSeq(sentence) {
		if last := len(lines) - 1; last >= 0 && style.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, shorten(word, style, width))
		}
	}
	return lines
}
