package plot

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Mismatch is the matrix Mᵢⱼ = ∂²uᵢ/∂aᵢ∂aⱼ − ∂²uⱼ/∂aⱼ∂aᵢ at one profile, among some of a game's actions.
type Mismatch struct {
	Labels []string
	Rows   [][]float64
	Size   int    // the actions of the whole game
	Of     string // what the labels name: "player" if each has one action, or else "action"
}

// Figure draws the matrix as a heat map, with white for 0.
func (m Mismatch) Figure() Figure {
	largest, undefined := m.extent()
	key := colourKey{axis: axis{label: "mismatch Mᵢⱼ", tight: true}.fit([]float64{-largest, largest})}
	const shades = 64
	for i := range shades {
		key.shades = append(key.shades, diverging.at((float64(i)+0.5)/shades))
	}
	downward := slices.Clone(m.Labels)
	slices.Reverse(downward)
	c := newChart(axis{label: m.Of + " j", names: m.Labels}, axis{label: m.Of + " i", names: downward})
	c.field = func(canvas draw.Canvas, l lettering) { m.drawCells(sheet{canvas, l}, key.axis) }

	width := columnWidth
	if len(m.Rows) > 16 {
		width = 5.8 * vg.Inch
	}
	figure := keyed(c, key, width)
	if m.Size > len(m.Rows) {
		figure.notes = append(figure.notes, fmt.Sprintf("%d of %s %ss: those with the most mismatch, and their main partners.",
			len(m.Rows), text.Integer(m.Size), m.Of))
	}
	if undefined > 0 {
		figure.notes = append(figure.notes, "Grey entries have no finite value.")
	} else if largest == 0 {
		figure.notes = append(figure.notes, "Every entry shown is 0 at this profile.")
	}
	return figure
}

func (m Mismatch) extent() (largest float64, undefined int) {
	for _, entry := range slices.Concat(m.Rows...) {
		if text.Finite(entry) {
			largest = max(largest, math.Abs(entry))
		} else {
			undefined++
		}
	}
	return largest, undefined
}

func (m Mismatch) drawCells(s sheet, scale axis) {
	roomy := !slices.ContainsFunc(slices.Concat(m.Rows...), func(entry float64) bool {
		return max(s.style(smallType).Width(entryLabel(entry)), 3*smallType) > s.Size().X/vg.Length(len(m.Rows))
	})
	fillRectangle(s.Canvas, diverging.at(0.5), s.Min, s.Max)
	side := 1 / float64(len(m.Rows))
	corner := func(i, j float64) vg.Point { return vg.Point{X: s.X(j * side), Y: s.Y(1 - i*side)} }
	for i, row := range m.Rows {
		for j, entry := range row {
			i, j, place := float64(i), float64(j), scale.place(entry)
			switch {
			case !text.Finite(entry):
				fillRectangle(s.Canvas, rgb(0x999999), corner(i+1, j), corner(i, j+1))
			case entry != 0:
				fillRectangle(s.Canvas, diverging.at(place), corner(i+1, j), corner(i, j+1))
			}
			if roomy && text.Finite(entry) && i != j {
				writeEntry(s, entry, math.Abs(place-0.5) > 0.3, corner(i+0.5, j+0.5))
			}
		}
	}
}

func writeEntry(s sheet, entry float64, onDark bool, at vg.Point) {
	style := s.style(smallType - 1)
	style.Color, style.XAlign = black, draw.XCenter
	if onDark {
		style.Color = white
	}
	s.FillText(style, vg.Point{X: at.X, Y: at.Y - 3}, entryLabel(entry))
}

// entryLabel has up to three digits.
func entryLabel(entry float64) string {
	if entry == 0 {
		return "0"
	}
	digits, exponent, found := strings.Cut(fmt.Sprintf("%.3g", entry), "e")
	if power, _ := strconv.Atoi(exponent); found {
		return scientific(minus(digits), power)
	}
	return minus(digits)
}
