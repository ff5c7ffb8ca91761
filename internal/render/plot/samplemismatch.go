package plot

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
)

const (
	mostInFull = 40 // actions
	mostChosen = 30
	partners   = 5 // shown with each leading action, or the map of a sparse game would be blank
)

// SampleMismatch evaluates the mismatch at a profile. Of a large game it keeps the actions that add most to α
// there, starting with any that are given. It costs a few hundred gradients, and gives up soon after ctx ends.
func SampleMismatch(ctx context.Context, game *interp.Game, profile []float64, leading ...int) (Mismatch, error) {
	evaluator := analysis.NewEvaluator(ctx, game)
	m, label := Mismatch{Size: game.Size(), Of: "player"}, game.Player
	if game.Size() > game.PlayerCount() {
		m.Of, label = "action", game.Action
	}
	if game.Size() <= mostInFull {
		jacobian := evaluator.JacobianRows(profile)
		for i, row := range jacobian {
			m.Labels, m.Rows = append(m.Labels, label(i)), append(m.Rows, make([]float64, len(row)))
			for j := range i {
				m.Rows[i][j], m.Rows[j][i] = difference(row[j], jacobian[j][i]), difference(jacobian[j][i], row[j])
			}
		}
		return m, nil
	}
	overtime, stop := parallel.Extend(ctx, parallel.Overtime)
	defer stop()
	s := newMismatchSampler(overtime, game, evaluator.Jacobian(profile))
	chosen := s.choose(leading)
	for _, i := range chosen {
		row, kept := s.row(i), make([]float64, len(chosen))
		for k, j := range chosen {
			kept[k] = row[j]
		}
		m.Labels, m.Rows = append(m.Labels, label(i)), append(m.Rows, kept)
	}
	if overtime.Err() != nil {
		return Mismatch{}, ctx.Err()
	}
	return m, nil
}

// difference is a − b, or 0 if that is only rounding, which the colours would magnify.
func difference(a, b float64) float64 {
	if text.Finite(a-b) && math.Abs(a-b) <= 1e-12*max(math.Abs(a), math.Abs(b)) {
		return 0
	}
	return a - b
}

// mismatchSampler knows M only by its products with vectors.
type mismatchSampler struct {
	ctx                      context.Context // after which the products mean nothing
	jacobian                 analysis.Jacobian
	widths                   []float64
	input, forward, backward []float64
}

func newMismatchSampler(ctx context.Context, game *interp.Game, jacobian analysis.Jacobian) *mismatchSampler {
	n := game.Size()
	s := &mismatchSampler{ctx, jacobian, make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)}
	for i := range n {
		s.widths[i] = game.Compiled().Model.Window(i).Width()
	}
	return s
}

// product returns Mᵀ times the input, valid until the next call.
func (s *mismatchSampler) product() []float64 {
	if s.ctx.Err() != nil {
		return s.forward
	}
	s.jacobian.Mul(s.forward, s.input)
	s.jacobian.MulTransposed(s.backward, s.input)
	for i, forward := range s.forward {
		s.forward[i] = difference(s.backward[i], forward)
	}
	return s.forward
}

func (s *mismatchSampler) row(i int) []float64 {
	clear(s.input)
	s.input[i] = 1
	row := s.product()
	row[i] = 0
	return row
}

// rowSizes estimates the length of each row, weighted by widths as in α, from products with random signs.
func (s *mismatchSampler) rowSizes() []float64 {
	const probes = 16
	random, sizes := rand.New(rand.NewPCG(1, 1)), make([]float64, len(s.widths))
	for range probes {
		for j, width := range s.widths {
			s.input[j] = width * float64(2*random.IntN(2)-1)
		}
		for i, x := range s.product() {
			sizes[i] += math.Abs(x)
		}
	}
	return sizes
}

// leaders ranks the rows that look largest by their true terms of α.
func (s *mismatchSampler) leaders() []int {
	sizes := make([]float64, len(s.widths))
	for _, i := range s.largest(s.rowSizes(), 2*mostChosen) {
		if s.ctx.Err() != nil {
			return nil
		}
		for j, entry := range s.row(i) {
			sizes[i] += math.Abs(entry) * s.widths[j]
		}
	}
	return s.largest(sizes, mostChosen)
}

func (s *mismatchSampler) choose(leading []int) (chosen []int) {
	for _, leader := range slices.Concat(leading, s.leaders()) {
		row := s.row(leader)
		for _, action := range slices.Insert(s.largest(row, partners), 0, leader) {
			if (action == leader || row[action] != 0) && !slices.Contains(chosen, action) {
				chosen = append(chosen, action)
			}
		}
		if len(chosen) >= mostChosen {
			break
		}
	}
	return chosen[:min(len(chosen), mostChosen)]
}

// largest returns the n actions whose values, times their widths, are largest in size. NaN counts as least.
func (s *mismatchSampler) largest(values []float64, n int) (top []int) {
	size := func(i int) float64 { return math.Abs(values[i]) * s.widths[i] }
	for i := range values {
		at := len(top)
		for at > 0 && cmp.Less(size(top[at-1]), size(i)) {
			at--
		}
		if at < n {
			top = slices.Insert(top[:min(len(top), n-1)], at, i)
		}
	}
	return top
}
