package claims

import "math"

// float evaluates e in float64, which is good enough to search with and proves nothing.
func (e *expr) float(profile []float64) float64 {
	switch e.op {
	case opNumber, opCoefficient:
		return e.value
	case opAction:
		return profile[e.action]
	case opSum:
		total := 0.0
		for _, term := range e.args {
			total += term.float(profile)
		}
		return total
	}
	x := e.args[0].float(profile)
	switch e.op {
	case opProduct:
		return x * e.args[1].float(profile)
	case opQuotient:
		return x / e.args[1].float(profile)
	case opPower:
		if e.value == 2 {
			return x * x
		}
		return math.Pow(x, e.value)
	case opExp:
		return math.Exp(x)
	case opLog:
		return math.Log(x)
	case opSin:
		return math.Sin(x)
	case opCos:
		return math.Cos(x)
	case opSigmoid:
		return 1 / (1 + math.Exp(-x))
	case opSoftplus:
		return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x)))
	case opRamp:
		return max(x, 0)
	}
	return max(x, 0) / x // a step
}
