package smoothness

import (
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// survey encloses every part of some expressions, and finds which parts are open: strictly between the ends
// of their enclosure whenever every action is strictly inside its interval. An open part whose enclosure
// starts at zero can be zero only on the boundary of the box.
type survey struct {
	tape    *autodiff.Tape
	machine *autodiff.Intervals
	places  map[autodiff.Expr]int
	parts   []surveyed
	open    []bool
}

// surveyed is an operation on the parts at two places, or an input whose number is x.
type surveyed struct {
	op   autodiff.Op
	x, y int
}

func newSurvey(g *autodiff.Graph, roots ...autodiff.Expr) *survey {
	parts := g.Reachable(roots...)
	s := &survey{tape: g.Compile(parts...), places: map[autodiff.Expr]int{}, open: make([]bool, len(parts))}
	s.machine = s.tape.Intervals()
	for place, e := range parts {
		s.places[e] = place
		op, x, y := g.Node(e)
		if op.Arity() == 0 {
			s.parts = append(s.parts, surveyed{op, int(x), 0})
		} else {
			s.parts = append(s.parts, surveyed{op, s.places[x], s.places[y]})
		}
	}
	return s
}

// run takes the ranges of the inputs, and a test of whether each is open.
func (s *survey) run(inputs []interval.Interval, open func(input int) bool) {
	s.machine.Run(inputs)
	for place, p := range s.parts {
		switch p.op {
		case autodiff.Variable:
			s.open[place] = inputs[p.x].Lo < inputs[p.x].Hi && open(p.x)
		case autodiff.Add, autodiff.Sub:
			s.open[place] = s.open[p.x] || s.open[p.y]
		case autodiff.Mul:
			s.open[place] = s.open[p.x] && s.nonzero(p.y) || s.open[p.y] && s.nonzero(p.x)
		case autodiff.Div:
			s.open[place] = s.nonzero(p.y) && (s.open[p.x] || s.open[p.y] && s.nonzero(p.x))
		case autodiff.Square, autodiff.Abs, autodiff.Sqrt, autodiff.Log:
			s.open[place] = s.open[p.x] && s.nonzero(p.x)
		case autodiff.Pow:
			s.open[place] = s.open[p.x] && s.nonzero(p.x) && s.nonzero(p.y)
		case autodiff.Min, autodiff.Max:
			s.open[place] = s.open[p.x] && s.open[p.y]
		case autodiff.Neg, autodiff.Exp, autodiff.Log1p, autodiff.Tanh, autodiff.Atan, autodiff.Sinh, autodiff.Erf,
			autodiff.Sigmoid, autodiff.Softplus, autodiff.NormCDF:
			s.open[place] = s.open[p.x]
		case autodiff.Sin:
			s.open[place] = s.open[p.x] && s.machine.Output(p.x).Magnitude() <= math.Pi/2
		default:
			s.open[place] = false
		}
	}
}

func (s *survey) nonzero(place int) bool {
	r := s.machine.Output(place)
	return !r.Contains(0) || s.open[place] && (r.Lo == 0 || r.Hi == 0)
}

// of returns what the last run found of the part at a place.
func (s *survey) of(place int) (r interval.Interval, open bool) {
	return s.machine.Output(place), s.open[place]
}
