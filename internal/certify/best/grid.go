package best

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
)

// grid numbers its points with the first variable slowest. A mover's variables follow one another.
type grid struct {
	*subgame
	values [][]float64 // by variable
	size   int
}

const (
	gridPoints = 20_000
	widestGrid = 48 // values of one action
)

// newGrid gives each variable its ends and the values of some hints, and then cuts the widest gap at a share of it.
func (s *subgame) newGrid(hints [][]float64, cut float64) *grid {
	count := min(max(int(math.Pow(gridPoints, 1/float64(len(s.Actions)))), 2), widestGrid)
	g := &grid{subgame: s, size: 1}
	for variable, span := range s.Box[:len(s.Actions)] {
		values := []float64{span.Lo, span.Hi}
		for _, hint := range hints {
			if len(values) < count-count/3 && !slices.Contains(values, hint[variable]) {
				values = append(values, hint[variable])
			}
		}
		slices.Sort(values)
		for len(values) < count {
			gaps := floats.SubTo(make([]float64, len(values)-1), values[1:], values[:len(values)-1])
			k := floats.MaxIdx(gaps)
			values = slices.Insert(values, k+1, span.Clamp(values[k]+cut*gaps[k]))
		}
		g.values, g.size = append(g.values, values), g.size*count
	}
	return g
}

// tabulate returns each formula at every point. What is not finite is NaN, which no comparison picks.
func (g *grid) tabulate(formulas []autodiff.Expr) (tables [][]float64) {
	for range formulas {
		tables = append(tables, make([]float64, g.size))
	}
	machine, x := g.Compile(formulas...).Floats(), g.centre()
	for index := range g.size {
		machine.Run(g.point(x, index))
		for k, table := range tables {
			table[index] = machine.Output(k) + 0*machine.Output(k)
		}
	}
	return tables
}

func (g *grid) point(x []float64, index int) []float64 {
	for variable, values := range slices.Backward(g.values) {
		x[variable], index = values[index%len(values)], index/len(values)
	}
	return x
}

// line is the points between which one mover can move.
type line struct{ first, end, stride int }

func (g *grid) lines(mover int) iter.Seq[line] {
	stride, span, variables := 1, 1, g.movers[mover].variables
	for variable := len(g.values) - 1; variable >= variables[0]; variable-- {
		span *= len(g.values[variable])
		if variable > variables[len(variables)-1] {
			stride = span
		}
	}
	return func(yield func(line) bool) {
		for block := 0; block < g.size; block += span {
			for first := block; first < block+stride; first++ {
				if !yield(line{first, first + span, stride}) {
					return
				}
			}
		}
	}
}
