package plot

import (
	"gonum.org/v1/plot/vg"
)

// The legend runs above the figure, where it cannot hide data.

type legendEntry struct {
	label string
	pen   pen
}

const (
	sampleWidth = 20
	sampleGap   = 4
	entryGap    = 12
)

func (e legendEntry) width(l lettering) vg.Length {
	return sampleWidth + sampleGap + l.style(smallType).Width(e.label) + entryGap
}

// legendRows breaks the entries into rows that fit.
func legendRows(entries []legendEntry, l lettering, width vg.Length) (rows [][]legendEntry) {
	var room vg.Length
	for _, entry := range entries {
		entry.label = shorten(entry.label, l.style(smallType), width-sampleWidth-sampleGap-entryGap)
		if entry.width(l) > room {
			rows, room = append(rows, nil), width
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], entry)
		room -= entry.width(l)
	}
	return rows
}

func drawLegend(s sheet, entries []legendEntry) {
	for i, row := range legendRows(entries, s.lettering, s.Size().X) {
		x, y := s.Center().X+entryGap/2, s.Max.Y-lineHeight*vg.Length(i)-4
		for _, entry := range row {
			x -= entry.width(s.lettering) / 2
		}
		for _, entry := range row {
			if entry.pen.width > 0 {
				s.StrokeLine2(entry.pen.line(), x, y, x+sampleWidth, y)
			}
			entry.pen.marker.draw(s.Canvas, entry.pen.colour, vg.Point{X: x + sampleWidth/2, Y: y})
			s.FillText(s.style(smallType), vg.Point{X: x + sampleWidth + sampleGap, Y: y - 3.5}, entry.label)
			x += entry.width(s.lettering)
		}
	}
}
