package network

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A Summary describes a network G. A figure too large to represent is +Inf.
type Summary struct {
	Nodes, Arcs int
	Loops       int     // nodes with an arc to themselves
	Isolated    int     // nodes without any arc, in or out
	Negative    int     // arcs of negative weight
	Asymmetry   float64 // ‖G − Gᵀ‖∞
	NormInf     float64 // ‖G‖∞, the largest absolute row sum

	// Norm2 is ‖G‖₂, the largest singular value, approached from below. If Norm2Converged,
	// its estimated relative error is under 1e-8.
	Norm2          float64
	Norm2Converged bool

	// LeastReciprocal holds up to five nodes whose ties are not returned in full, worst first.
	LeastReciprocal []NodeAsymmetry
}

// A NodeAsymmetry is the sum over j of |G[i, j] − G[j, i]| for one node i.
type NodeAsymmetry struct {
	Node      int // position in Nodes
	Label     string
	Asymmetry float64
}

// Summarize describes g. It fails only if ctx ends.
func Summarize(ctx context.Context, g *Network) (Summary, error) {
	const listed = 5
	s := Summary{Nodes: g.Nodes.Len(), Arcs: g.Arcs()}
	t := g.Transpose()
	for i := range s.Nodes {
		asymmetry, sum, ties := 0.0, 0.0, 0
		mergeRows(g, t, i, func(j int, out, in float64) {
			asymmetry += math.Abs(out - in)
			sum += math.Abs(out)
			ties++
			if j == i {
				s.Loops++
			}
			if out < 0 {
				s.Negative++
			}
		})
		if ties == 0 {
			s.Isolated++
		}
		s.Asymmetry, s.NormInf = max(s.Asymmetry, asymmetry), max(s.NormInf, sum)
		if worst := s.LeastReciprocal; asymmetry > 0 && (len(worst) < listed || asymmetry > worst[listed-1].Asymmetry) {
			worst = append(worst, NodeAsymmetry{i, g.Nodes.Text(i), asymmetry})
			slices.SortStableFunc(worst, func(a, b NodeAsymmetry) int { return cmp.Compare(b.Asymmetry, a.Asymmetry) })
			s.LeastReciprocal = worst[:min(len(worst), listed)]
		}
	}
	var err error
	s.Norm2, s.Norm2Converged, err = spectralNorm(ctx, g, t)
	return s, err
}
