package network

import "math"

// A Transform is a function of the language from one network to another on the same nodes.
type Transform struct {
	Name  string
	Apply func(*Network) *Network
}

// Transforms lists every transform.
var Transforms = []Transform{
	{"transpose", (*Network).Transpose},
	{"symmetrize", symmetrize},
	{"row_normalize", rowNormalize},
	{"without_loops", withoutLoops},
}

// symmetrize returns (G + Gᵀ)/2, which is exactly symmetric because addition commutes.
func symmetrize(g *Network) *Network {
	t := g.Transpose()
	return combine(g, t, unionSize(g, t), func(x, y float64) float64 {
		if sum := x + y; finite(sum) {
			return sum / 2
		}
		return x/2 + y/2
	})
}

// rowNormalize divides each row by the sum of its absolute values.
func rowNormalize(g *Network) *Network {
	current, scale, sum := -1, 0.0, 0.0
	return g.mapWeights(func(i, _ int, w float64) float64 {
		if i != current {
			_, weights := g.row(i)
			current, scale, sum = i, 1, absoluteSum(weights, 1)
			if !finite(sum) {
				scale = 0x1p-32
				sum = absoluteSum(weights, scale)
			}
		}
		return w * scale / sum
	})
}

func absoluteSum(weights []float64, scale float64) float64 {
	sum := 0.0
	for _, w := range weights {
		sum += math.Abs(w * scale)
	}
	return sum
}

func withoutLoops(g *Network) *Network {
	return g.mapWeights(func(i, j int, w float64) float64 {
		if i == j {
			return 0
		}
		return w
	})
}

// Without returns g without the arcs to and from one node, which stays as an isolated one.
func (g *Network) Without(node int) *Network {
	return g.mapWeights(func(i, j int, w float64) float64 {
		if i == node || j == node {
			return 0
		}
		return w
	})
}
