package potential

import (
	"iter"
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

// A panel is integrated by Gauss-Legendre rules of two orders, whose difference estimates the error.
const (
	coarseOrder = 6
	fineOrder   = 9
	tolerance   = 1e-11 // relative to the integral of Σⱼ |gⱼ (aⱼ − zⱼ)|
	maxPanels   = 400
	maxWork     = 2_000_000_000 // in arcs and instructions, past which there are fewer panels
	waryWork    = 20_000
	narrowest   = 1e-14 // of a panel, relative to its place
)

// panel is the integral over part of the path.
type panel struct {
	from, to            float64
	value, error, gross float64
	hidden              float64 // the most that a spike between the nodes could add, if one seems possible
	extrapolated        bool    // it holds a singular end, and halving it would not help
}

func nodes(order int, from, to float64) iter.Seq2[float64, float64] {
	return func(yield func(r, weight float64) bool) {
		for k := range order {
			if !yield(quad.Legendre{}.FixedLocationSingle(order, k, from, to)) {
				return
			}
		}
	}
}

// polynomial reports whether one rule is exact.
func (p *Function) polynomial() bool { return p.degree < 2*fineOrder }

func (p *Function) order() int { return min(p.degree/2+1, fineOrder) }

// panels halves the worst panel until the errors add up to little enough.
func (p *Function) panels(wary bool) []panel {
	work := p.model.Coupled.Work()
	wary = wary && work < waryWork
	var panels []panel
	if p.steep && !p.polynomial() {
		panels = []panel{p.integrate(0, 0.5, wary), p.integrate(-0.5, math.Copysign(0, -1), wary)}
	} else {
		panels = []panel{p.integrate(0, 1, wary)}
	}
	for len(panels) < min(maxPanels, 2+maxWork/(2*(coarseOrder+fineOrder))/work) && p.ctx.Err() == nil {
		worst, converged := worstPanel(panels)
		if converged {
			return panels
		}
		q := panels[worst]
		if tail, singular := p.tail(q); singular {
			panels[worst] = tail
			continue
		}
		middle := (q.from + q.to) / 2
		if q.to-q.from < narrowest*math.Abs(middle) {
			break
		}
		left, right := p.integrate(q.from, middle, wary), p.integrate(middle, q.to, wary)
		if sum := left.value + left.error + right.value + right.error; math.IsNaN(sum - sum) {
			break // a node has rounded onto a singular edge
		}
		panels[worst] = left
		panels = append(panels, right)
	}
	for k := range panels {
		p.distrustEnd(&panels[k])
	}
	return panels
}

// worstPanel returns the panel that is most worth halving, and whether none is.
func worstPanel(panels []panel) (worst int, converged bool) {
	doubt, gross, most := 0.0, 0.0, -1.0
	for k, q := range panels {
		gross += q.gross
		if q.extrapolated {
			continue
		}
		doubt += q.error + q.hidden
		if q.error+q.hidden > most {
			worst, most = k, q.error+q.hidden
		}
	}
	return worst, !(doubt > tolerance*gross)
}

func (p *Function) integrate(from, to float64, wary bool) panel {
	q := panel{from: from, to: to}
	seen := interval.Interval{Lo: math.Inf(1), Hi: math.Inf(-1)}
	for r, weight := range nodes(p.order(), from, to) {
		value, gross := p.integrand(r)
		q.value, q.gross, seen = q.value+weight*value, q.gross+weight*gross, seen.Hull(interval.Point(value))
	}
	if p.polynomial() {
		return q
	}
	coarse := 0.0
	for r, weight := range nodes(coarseOrder, from, to) {
		value, _ := p.integrand(r)
		coarse += weight * value
	}
	q.error = math.Abs(q.value - coarse)
	if wary {
		possible, unresolved := p.encloseIntegrand(from, to)
		// A singular end alone makes the enclosure infinite, and is left to the extrapolation.
		unseen := max(possible.Hi-seen.Hi, seen.Lo-possible.Lo) * (to - from)
		if unseen > 0 && (unresolved || unseen > q.gross/2 && possible.Finite()) {
			q.hidden = unseen
		}
	}
	return q
}

func (p *Function) integrand(r float64) (value, gross float64) {
	p.slopesAt(r)
	for action, step := range p.step {
		if step != 0 {
			term := p.slopes[action] * step
			value, gross = value+term, gross+math.Abs(term)
		}
	}
	return value, gross
}

// encloseIntegrand also reports whether some function of the integrand varies too fast for the nodes to follow.
func (p *Function) encloseIntegrand(from, to float64) (sum interval.Interval, unresolved bool) {
	lower, upper := make([]float64, len(p.step)), make([]float64, len(p.step))
	for action, step := range p.step {
		span := p.model.Interval(action)
		origin := p.origin(from)[action]
		a, b := span.Clamp(origin+from*step), span.Clamp(origin+to*step)
		lower[action], upper[action] = min(a, b), max(a, b)
	}
	ranges := p.model.Enclose(lower, upper)
	for action, slope := range ranges.Evaluate(p.model.Coupled, model.Slope) {
		sum = sum.Add(slope.Scale(p.step[action]))
	}
	unresolved = p.unresolved(ranges, p.model.Coupled, model.Slope)
	for _, feature := range p.model.Features {
		unresolved = unresolved || p.unresolved(ranges, &feature.Formulas, model.Value)
	}
	return sum, unresolved
}

// A function such as tanh or sin has its features within a few units of its argument.
const (
	resolved = 16    // the width of an argument that the nodes can follow
	flat     = 1e-15 // the variation that is only rounding
)

func (p *Function) unresolved(ranges *model.Ranges, formulas *model.Formulas, which model.Program) bool {
	var found atomic.Bool
	tape := func(family int) *autodiff.Tape { return formulas.Families[family].Program(which) }
	ranges.Run(formulas, tape, func(_, _ int, machine *autodiff.Intervals) {
		for step := range machine.Steps() {
			if step.Op.Arity() == 1 && step.Op.Edge(0) == autodiff.NoEdge && step.Op >= autodiff.Sech2 &&
				step.Operand.Width() > resolved && step.Result.Width() > flat {
				found.Store(true)
			}
		}
	})
	return found.Load()
}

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
	if !p.steep || !touches || math.Abs(inner) > tailLength || math.IsInf(q.hidden, 1) {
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
	last, before := math.Abs(sums[tailPieces-1]-sums[tailPieces-2]), math.Abs(sums[tailPieces-2]-sums[tailPieces-3])
	if last >= (1-tolerance)*before && last >= math.Abs(sums[0]) && last > 0 { // the pieces do not shrink, so the integral diverges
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
