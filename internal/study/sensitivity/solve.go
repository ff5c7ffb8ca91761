package sensitivity

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/internal/base/linear"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/model"
)

var (
	errSingular   = errors.New("the system of first-order conditions is singular, as in a continuum of equilibria or with a redundant constraint")
	errUnresolved = errors.New("the system of first-order conditions is singular, or too ill-conditioned for its size")
)

const (
	alwaysFactorised = 300  // unknowns; GMRES is quicker past these
	mostFactorised   = 3000 // where GMRES has failed: 72 MB and some seconds
	worstCondition   = 1e9  // which leaves seven digits
	accuracy         = 1e-12
	leastAccuracy    = 1e-9
	mostRestarts     = 20
)

// solver solves the system on its unknowns. Those are scaled by columns, and the conditions by rows, to about 1.
type solver struct {
	rows, columns []float64
	lu            *mat.LU // nil where GMRES serves
	gmres         linear.GMRES
}

// bend returns the derivative of the constraints' pull in a direction. It is a central difference, since the model
// has second derivatives only of utilities, and nil where the constraints are linear.
func bend(m *model.Model, set *feasible.Set, profile, multipliers, direction, units []float64) []float64 {
	const share = 0x1p-17 // near the cube root of the rounding error
	reach := 0.0
	for i, unit := range units {
		if direction[i] != 0 && unit > 0 {
			reach = max(reach, math.Abs(direction[i])/unit)
		}
	}
	if set.AllLinear() || reach == 0 {
		return nil
	}
	at := func(step float64) []float64 {
		return pull(m, set, floats.AddScaledTo(make([]float64, len(profile)), profile, step, direction), multipliers)
	}
	change := at(share / reach)
	floats.Sub(change, at(-share/reach))
	floats.Scale(reach/share/2, change)
	return change
}

// symmetricPull reports whether the derivative of the pull is its own transpose.
func (s *System) symmetricPull() bool {
	for row, isLinear := range s.set.Linear {
		if !isLinear && s.m.Constraints.On[row] != model.Nobody && s.Multipliers[row] != 0 {
			return false
		}
	}
	return true
}

// times returns the derivative of the residuals in a direction, or the transposed product.
func (s *System) times(v []float64, transposed bool) []float64 {
	n := len(s.Profile)
	product, pulled := make([]float64, len(v)), make([]float64, n)
	if transposed {
		s.jacobian.MulTransposed(product[:n], v[:n])
		s.a.MulTransposed(pulled, v[n:])
		floats.Add(product[:n], pulled)
		s.b.AddProduct(product[n:], v[:n])
		floats.Scale(-1, product[n:])
	} else {
		s.jacobian.Mul(product[:n], v[:n])
		s.b.MulTransposed(pulled, v[n:])
		floats.Sub(product[:n], pulled)
		s.a.AddProduct(product[n:], v[:n])
	}
	if change := bend(s.m, s.set, s.Profile, s.Multipliers, v[:n], s.units); change != nil {
		floats.Sub(product[:n], change)
	}
	return product
}

// scales returns those of the conditions and of the unknowns, which change places in the transposed system.
func (s *System) scales(transposed bool) (rows, columns []float64) {
	if transposed {
		return s.solver.columns, s.solver.rows
	}
	return s.solver.rows, s.solver.columns
}

func (s *System) operator(transposed bool) linear.Operator {
	rows, columns := s.scales(transposed)
	whole := make([]float64, len(s.residual))
	return func(dst, v []float64) {
		for k, unknown := range s.unknowns {
			whole[unknown] = v[k] * columns[k]
		}
		product := s.times(whole, transposed)
		for k, unknown := range s.unknowns {
			dst[k] = product[unknown] * rows[k]
		}
	}
}

// scale makes the diagonal 1 where there is one, so that GMRES sees the players' influence on each other and not their sizes.
func (s *System) scale() {
	const leastDiagonal = 1e-6 // of the row, for it to count
	n, diagonal := len(s.Profile), s.jacobian.Diagonal()
	rows, columns := make([]float64, len(s.residual)), make([]float64, len(s.residual))
	typical := floats.Sum(s.units) / float64(n)
	for i := range n {
		columns[i] = max(s.units[i], min(s.m.Upper[i]-s.m.Lower[i], typical))
		own := -diagonal[i] * columns[i]
		if !(math.Abs(own) > leastDiagonal*s.sizes[i]) {
			own = s.sizes[i]
		}
		rows[i] = reciprocal(own)
	}
	for row := range s.Multipliers {
		actions, values := s.a.Row(row)
		byRow, byColumn := 0.0, 0.0
		for k, action := range actions {
			if s.held[action] == free {
				byRow, byColumn = math.Hypot(byRow, values[k]*columns[action]), math.Hypot(byColumn, values[k]*rows[action])
			}
		}
		rows[n+row], columns[n+row] = reciprocal(byRow), reciprocal(byColumn)
	}
	s.solver = solver{}
	for _, unknown := range s.unknowns {
		s.solver.rows, s.solver.columns = append(s.solver.rows, rows[unknown]), append(s.solver.columns, columns[unknown])
	}
}

func reciprocal(x float64) float64 {
	if model.Size(x) == 0 {
		return 1
	}
	return 1 / x
}

// factorise readies the solver, and fails if the system is singular.
func (s *System) factorise() error {
	s.scale()
	size := len(s.unknowns)
	if size == 0 {
		return nil
	}
	if size > alwaysFactorised {
		// A singular system has no solution for a random right side, though it may have many for the true one.
		random, probe := rand.New(rand.NewPCG(1, 1)), make([]float64, size)
		for k := range probe {
			probe[k] = random.NormFloat64()
		}
		if answer := s.iterate(probe, false); answer != nil && linear.Norm(answer) < worstCondition {
			return nil
		}
		if size > mostFactorised {
			return errUnresolved
		}
	}
	product, unit, matrix := s.operator(false), make([]float64, size), mat.NewDense(size, size, nil)
	for k := 0; k < size && s.ctx.Err() == nil; k++ {
		unit[k] = 1
		product(matrix.RawRowView(k), unit)
		unit[k] = 0
	}
	if !allFinite(matrix.RawMatrix().Data) {
		return errors.New("a second derivative is not finite at the equilibrium")
	}
	lu, err := parallel.Until(s.ctx, func() *mat.LU {
		lu := new(mat.LU)
		lu.Factorize(matrix.T())
		return lu
	})
	if err != nil {
		return err
	}
	s.solver.lu = lu
	if !(lu.Cond() < worstCondition) {
		return errSingular
	}
	return nil
}

// iterate solves the scaled system by GMRES, or returns nil.
func (s *System) iterate(right []float64, transposed bool) []float64 {
	product, size := s.operator(transposed), linear.Norm(right)
	answer, step, left := make([]float64, len(right)), make([]float64, len(right)), slices.Clone(right)
	for range mostRestarts {
		before := linear.Norm(left)
		if before <= accuracy*size {
			break
		}
		s.solver.gmres.Solve(s.ctx, product, step, left, accuracy*size/before, func() bool { return s.ctx.Err() != nil })
		floats.Add(answer, step)
		product(left, answer)
		if floats.SubTo(left, right, left); !(linear.Norm(left) < before/2) {
			break
		}
	}
	if !(linear.Norm(left) <= leastAccuracy*size) {
		return nil
	}
	return answer
}

// solve returns the vector that is 0 but for the unknowns, and whose product is the right side there.
func (s *System) solve(right []float64, transposed bool) ([]float64, error) {
	rows, columns := s.scales(transposed)
	scaled, whole := make([]float64, len(s.unknowns)), make([]float64, len(right))
	for k, unknown := range s.unknowns {
		scaled[k] = right[unknown] * rows[k]
	}
	switch {
	case len(scaled) == 0:
	case s.solver.lu != nil:
		v := mat.NewVecDense(len(scaled), scaled)
		if err := s.solver.lu.SolveVecTo(v, transposed, v); err != nil {
			return nil, errSingular
		}
	default:
		if scaled = s.iterate(scaled, transposed); scaled == nil {
			return nil, errUnresolved
		}
	}
	for k, unknown := range s.unknowns {
		whole[unknown] = scaled[k] * columns[k]
	}
	return whole, nil
}

// respond returns the move that cancels a change in the residuals, given that of all but the unknowns.
func (s *System) respond(change, known []float64) ([]float64, error) {
	for _, unknown := range s.unknowns {
		known[unknown] = 0
	}
	right := s.times(known, false)
	floats.Add(right, change)
	move, err := s.solve(right, false)
	if err != nil {
		return nil, err
	}
	return floats.SubTo(move, known, move), nil
}
