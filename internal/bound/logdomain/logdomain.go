// Package logdomain rewrites formulas whose value is moderate, though their exponentials overflow or underflow.
//
// Such a part is carried as a coefficient and a logarithm. Products add the logarithms, and sums join them by
// log-sum-exp. A term over a sum that holds it, which is a logit share, becomes a sigmoid. The result is the same
// real function, and formulas that stay within the floats are left as they are.
package logdomain

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// Past these sizes a value, or its product with a modest factor, may leave the floats.
const (
	huge = 1e290
	tiny = 1e-290
)

// Stabilise rewrites the utilities, the features and the welfare of a model that is not yet finished. It reports
// whether an aggregate leaves the floats where that matters, which only writing its sum out can mend.
func Stabilise(m *model.Model) (inAggregate bool) {
	var families []*model.Family
	for _, feature := range m.Features {
		families = append(families, feature.Families...)
	}
	families = append(families, m.Utilities.Families...)
	for _, single := range m.Singles() {
		families = append(families, *single)
	}
	if m.Constraints != nil {
		families = append(families, m.Constraints.Families...)
	}
	if !slices.ContainsFunc(families, hasExponential) {
		return false
	}
	m.Finish()
	for _, f := range families {
		r := newRewriter(f, m.Ranges())
		if stable := r.plain(r.formula); stable != r.formula {
			*f = *f.WithTape(r.Compile(stable))
		}
		inAggregate = inAggregate || r.inAggregate
	}
	return inAggregate
}

func hasExponential(f *model.Family) bool {
	return f.Tape.Has(func(op autodiff.Op) bool { return op == autodiff.Exp })
}

type rewriter struct {
	*autodiff.Graph
	formula                 autodiff.Expr
	enclose                 func(autodiff.Expr) interval.Interval
	exponential, aggregated func(autodiff.Expr) bool // whether it holds an exponential, or an aggregate of them
	inAggregate             bool
	plains                  map[autodiff.Expr]autodiff.Expr
	scaleds                 map[autodiff.Expr]scaled
	operands                map[autodiff.Expr][]autodiff.Expr // of each log-sum-exp
}

// scaled is coefficient × exp(the sum of logs).
type scaled struct {
	coefficient autodiff.Expr
	logs        []autodiff.Expr
}

func newRewriter(f *model.Family, ranges *model.Ranges) *rewriter {
	r := &rewriter{plains: map[autodiff.Expr]autodiff.Expr{}, scaleds: map[autodiff.Expr]scaled{}, operands: map[autodiff.Expr][]autodiff.Expr{}}
	r.Graph, r.formula = f.Graph()
	known := map[autodiff.Expr]interval.Interval{}
	r.enclose = func(e autodiff.Expr) interval.Interval {
		return r.Enclose(e, func(k int) interval.Interval { return ranges.Hull(f, k) }, known)
	}
	r.exponential = simplify.Marks(r.Graph, func(e autodiff.Expr) bool {
		op, _, _ := r.Node(e)
		return op == autodiff.Exp
	})
	r.aggregated = simplify.Marks(r.Graph, func(e autodiff.Expr) bool {
		k, isInput := r.Input(e)
		return isInput && f.Inputs[k].Feature != nil && slices.ContainsFunc(f.Inputs[k].Feature.Families, hasExponential)
	})
	return r
}

// plain returns e with every part rewritten that would leave the floats.
func (r *rewriter) plain(e autodiff.Expr) autodiff.Expr {
	op, x, y := r.Node(e)
	if !r.exponential(e) && !r.aggregated(e) || op.Arity() == 0 {
		return e
	}
	if result, known := r.plains[e]; known {
		return result
	}
	unsafe := r.unsafe(op, x, y)
	r.inAggregate = r.inAggregate || unsafe && r.aggregated(e)
	var result autodiff.Expr
	switch {
	case unsafe && op == autodiff.Log:
		result = r.logarithm(r.scaled(x), e)
	case unsafe && op == autodiff.Log1p:
		result = r.logarithm(r.sum([]scaled{{coefficient: autodiff.One}, r.scaled(x)}), e)
	case unsafe:
		result = r.value(r.scaled(e))
	case r.plain(x) == x && r.plain(y) == y:
		result = e
	default:
		r.Origin = r.OriginOf(e)
		result = r.Apply(op, r.plain(x), r.plain(y))
	}
	r.plains[e] = result
	return result
}

// unsafe reports whether an operation may bring an operand that has left the floats back into them.
func (r *rewriter) unsafe(op autodiff.Op, x, y autodiff.Expr) bool {
	wild := func(e autodiff.Expr) bool { return r.exponential(e) || r.aggregated(e) }
	overflows := func(e autodiff.Expr) bool { return wild(e) && r.enclose(e).Magnitude() > huge }
	underflows := func(e autodiff.Expr) bool { return wild(e) && r.enclose(e).Lo >= 0 && r.enclose(e).Lo < tiny }
	switch op {
	case autodiff.Div:
		return overflows(y) || underflows(y)
	case autodiff.Mul:
		return overflows(x) && underflows(y) || underflows(x) && overflows(y)
	case autodiff.Log, autodiff.Sqrt:
		return overflows(x) || underflows(x)
	case autodiff.Pow:
		return r.enclose(y).Lo < 1 && (overflows(x) || underflows(x))
	case autodiff.Log1p:
		return overflows(x)
	}
	return false
}

func (r *rewriter) scaled(e autodiff.Expr) scaled {
	s, known := r.scaleds[e]
	if !known {
		s = r.split(e)
		r.scaleds[e] = s
	}
	return s
}

func (r *rewriter) split(e autodiff.Expr) scaled {
	if !r.exponential(e) {
		return scaled{coefficient: e}
	}
	switch op, x, y := r.Node(e); op {
	case autodiff.Exp:
		return scaled{autodiff.One, []autodiff.Expr{r.plain(x)}}
	case autodiff.Neg:
		return scaled{r.Neg(r.scaled(x).coefficient), r.scaled(x).logs}
	case autodiff.Mul:
		a, b := r.scaled(x), r.scaled(y)
		return scaled{r.Mul(a.coefficient, b.coefficient), slices.Concat(a.logs, b.logs)}
	case autodiff.Div:
		return r.quotient(r.scaled(x), r.scaled(y), e)
	case autodiff.Square:
		return r.power(r.scaled(x), r.Constant(2), e)
	case autodiff.Sqrt:
		return r.power(r.scaled(x), r.Constant(0.5), e)
	case autodiff.Pow:
		return r.power(r.scaled(x), y, e)
	case autodiff.Add, autodiff.Sub:
		var terms []scaled
		for _, term := range simplify.Addends(r.Graph, e, func(autodiff.Expr) bool { return false }) {
			terms = append(terms, r.scaled(term))
		}
		return r.sum(terms)
	}
	return scaled{coefficient: r.plain(e)}
}

func (r *rewriter) power(base scaled, exponent, source autodiff.Expr) scaled {
	r.Origin = r.OriginOf(source)
	return scaled{r.Pow(base.coefficient, exponent), []autodiff.Expr{r.Mul(exponent, r.Sum(base.logs))}}
}

func (r *rewriter) logarithm(s scaled, source autodiff.Expr) autodiff.Expr {
	r.Origin = r.OriginOf(source)
	return r.Add(r.Apply(autodiff.Log, s.coefficient), r.Sum(s.logs))
}

// sum weighs each coefficient by its term's share of the log-sum-exp. The shares add up to 1.
func (r *rewriter) sum(terms []scaled) scaled {
	var logs []autodiff.Expr
	for _, t := range terms {
		logs = append(logs, r.Sum(t.logs))
	}
	whole, coefficients := r.logSumExp(logs), make([]autodiff.Expr, len(terms))
	if !slices.ContainsFunc(terms, func(t scaled) bool { return t.coefficient != terms[0].coefficient }) {
		return scaled{terms[0].coefficient, []autodiff.Expr{whole}}
	}
	if !slices.ContainsFunc(terms, func(t scaled) bool { return !(r.enclose(t.coefficient).Lo > 0) }) {
		for k, t := range terms {
			logs[k] = r.Add(logs[k], r.Apply(autodiff.Log, t.coefficient))
		}
		return scaled{autodiff.One, []autodiff.Expr{r.logSumExp(logs)}}
	}
	for k, t := range terms {
		coefficients[k] = r.value(scaled{t.coefficient, []autodiff.Expr{r.logShare(k, logs)}})
	}
	return scaled{r.Sum(coefficients), []autodiff.Expr{whole}}
}

func (r *rewriter) logSumExp(logs []autodiff.Expr) autodiff.Expr {
	rest := slices.DeleteFunc(slices.Clone(logs), func(e autodiff.Expr) bool { return e == autodiff.Zero })
	var whole autodiff.Expr
	if len(rest) > 0 && len(rest) == len(logs)-1 {
		whole = r.Apply(autodiff.Softplus, r.Fold(autodiff.LogSumExp, rest))
	} else {
		whole = r.Fold(autodiff.LogSumExp, logs)
	}
	if len(logs) > 1 {
		r.operands[whole] = slices.Clone(logs)
	}
	return whole
}

// logShare returns the logarithm of term k's share of a sum of exponentials.
func (r *rewriter) logShare(k int, logs []autodiff.Expr) autodiff.Expr {
	rest := r.logSumExp(slices.Delete(slices.Clone(logs), k, k+1))
	return r.Neg(r.Apply(autodiff.Softplus, r.Sub(rest, logs[k])))
}

func (r *rewriter) quotient(a, b scaled, source autodiff.Expr) scaled {
	r.Origin = r.OriginOf(source)
	q := scaled{r.Div(a.coefficient, b.coefficient), slices.Clone(a.logs)}
	for _, divisor := range b.logs {
		q.logs = r.divide(q.logs, divisor)
	}
	return q
}

// divide takes a logarithm from a sum of them, as a share if one of them is among its terms.
func (r *rewriter) divide(logs []autodiff.Expr, divisor autodiff.Expr) []autodiff.Expr {
	operands := r.operands[divisor]
	for place, log := range append(logs, autodiff.Zero) {
		if k := slices.Index(operands, log); k >= 0 {
			return append(slices.Delete(logs, place, min(place+1, len(logs))), r.logShare(k, operands))
		}
	}
	return append(logs, r.Neg(divisor))
}

// value multiplies s out. A share is a sigmoid, which stays a factor of its own.
func (r *rewriter) value(s scaled) autodiff.Expr {
	var rest, shares []autodiff.Expr
	for _, log := range s.logs {
		if op, x, _ := r.Node(r.Neg(log)); op == autodiff.Softplus {
			shares = append(shares, r.Apply(autodiff.Sigmoid, r.Neg(x)))
		} else {
			rest = append(rest, log)
		}
	}
	if r.enclose(r.Sum(rest)).Hi > math.Log(huge) {
		rest, shares = s.logs, nil // the shares may be what keeps it in range
	}
	return r.Fold(autodiff.Mul, append(shares, s.coefficient, r.Apply(autodiff.Exp, r.Sum(rest))))
}
