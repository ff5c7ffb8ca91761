package model

// LinearizeConstraints differentiates the constraints, for [Linear.Changes] and [Linear.Weighted].
func (p *Point) LinearizeConstraints() *Linear {
	return p.Linearize(nil, p.model.Constraints.formulas, ValueGradient)
}

// Changes sets dst to the derivative of each constraint in a direction.
func (l *Linear) Changes(dst, direction []float64) {
	loaded := l.load(direction, func(x float64) float64 { return x })
	clear(dst)
	for family, f := range l.formulas.Families {
		moved := make([]float64, len(f.Actions))
		for k, partials := range l.partials[family] {
			if partials == nil {
				continue
			}
			aggregate(moved, loaded, f, &f.Inputs[k], 0)
			for member, change := range moved {
				dst[l.model.Constraints.Row(f, member)] += times(partials[member], change)
			}
		}
	}
}

// Weighted sets dst to the gradient of a weighted sum of the constraints.
func (l *Linear) Weighted(dst, weights []float64) {
	scaled := *l
	scaled.partials = nil
	for family, f := range l.formulas.Families {
		columns := make([][]float64, len(f.Inputs))
		for k, partials := range l.partials[family] {
			for member, partial := range partials {
				columns[k] = append(columns[k], times(partial, weights[l.model.Constraints.Row(f, member)]))
			}
		}
		scaled.partials = append(scaled.partials, columns)
	}
	scaled.MulTransposed(dst, make([]float64, len(dst)))
}
