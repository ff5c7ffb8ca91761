package potential

import "math"

// Towards a singular end of the path, the integrals over intervals that halve fall off like a sum of geometric
// series. Wynn's epsilon algorithm finds the limit of such sums, as in QUADPACK's QAGS.
const (
	tailLength = 0x1p-8 // the longest panel that is extrapolated
	tailPieces = 15     // odd, so that the last column of the table is an estimate
)

// end returns the end of the path that a panel touches, and the panel's other end.
func (q panel) end() (end, inner float64, touches bool) {
	if q.to == 0 {
		return q.to, q.from, true
	}
	return q.from, q.to, q.from == 0
}

// tail integrates a short panel at an end of the path, if the integrand is not finite there.
func (p *Function) tail(q panel) (tail panel, singular bool) {
	end, inner, touches := q.end()
	if !p.steep || !touches || math.Abs(inner) > tailLength {
		return q, false
	}
	if value, _ := p.integrand(end); !math.IsNaN(value - value) {
		return q, false
	}
	tail = panel{from: q.from, to: q.to, extrapolated: true}
	sums, sum := make([]float64, tailPieces), 0.0
	for k := range sums {
		piece := p.integrate(min(inner, inner/2), max(inner, inner/2), false)
		sum += piece.value
		sums[k], tail.gross, inner = sum, tail.gross+piece.gross, inner/2
	}
	last, first := math.Abs(sums[tailPieces-1]-sums[tailPieces-2]), math.Abs(sums[0])
	if last >= first && last > 0 { // the pieces do not shrink, so the integral diverges
		tail.value, tail.error = math.Copysign(math.Inf(1), sum), math.Inf(1)
		return tail, true
	}
	tail.value, tail.error = extrapolate(sums)
	return tail, true
}

// safety multiplies the spread of the estimates of a limit, which tend to err alike.
const safety = 100

// extrapolate returns the limit of partial sums, from the even column of the epsilon table that varies least.
func extrapolate(sums []float64) (limit, uncertainty float64) {
	limit, uncertainty = sums[len(sums)-1], math.Inf(1)
	before, column := make([]float64, len(sums)), sums
	for order := 0; len(column) >= 3; order++ {
		last := column[len(column)-3:]
		if spread := safety * (math.Abs(last[2]-last[1]) + math.Abs(last[2]-last[0])); order%2 == 0 && spread < uncertainty {
			limit, uncertainty = last[2], spread
		}
		next := make([]float64, len(column)-1)
		for k := range next {
			next[k] = before[k+1] + 1/(column[k+1]-column[k])
		}
		before, column = column, next
	}
	return limit, uncertainty + tolerance*math.Abs(limit)
}

// distrustEnd widens the error of an end panel that was not resolved, to what the integrand at the end could add.
func (p *Function) distrustEnd(q *panel) {
	if end, inner, touches := q.end(); p.steep && touches && !q.extrapolated && q.error > tolerance*q.gross {
		value, _ := p.integrand(end)
		q.error = max(q.error, math.Abs(value*inner))
	}
}
