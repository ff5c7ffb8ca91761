package network

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/internal/base/parallel"
)

const (
	quickDense = 200  // nodes whose eigenvalues take a few hundredths of a second
	mostDense  = 1500 // and about a minute
)

// SpectralRadius returns the largest modulus of an eigenvalue of g.
//
// That is the largest over the strongly connected parts. Taking them apart makes it exactly 0 for a network without
// cycles, where rounding would scatter the eigenvalues of the whole.
func SpectralRadius(ctx context.Context, g *Network) (radius float64, err error) {
	place := make([]int32, g.Nodes.Len())
	parts, partOf := strongParts(g)
	for k, nodes := range parts {
		if len(nodes) == 1 {
			radius = max(radius, math.Abs(g.At(int(nodes[0]), int(nodes[0]))))
			continue
		}
		slices.Sort(nodes)
		arcs := 0 // with those that leave the part
		for position, node := range nodes {
			place[node] = int32(position)
			arcs += int(g.Start[node+1] - g.Start[node])
		}
		part := newNetwork(Range(1, len(nodes)), arcs)
		for _, node := range nodes {
			columns, weights := g.row(int(node))
			for entry, column := range columns {
				if partOf[column] == int32(k) {
					part.put(int(place[column]), weights[entry])
				}
			}
			part.endRow()
		}
		own, err := connectedRadius(ctx, part)
		if err != nil {
			return 0, err
		}
		radius = max(radius, own)
	}
	return radius, nil
}

func connectedRadius(ctx context.Context, g *Network) (radius float64, err error) {
	n, converged := g.Nodes.Len(), false
	switch t := g.Transpose(); {
	case n <= quickDense:
	case slices.Equal(g.Start, t.Start) && slices.Equal(g.Column, t.Column) && slices.Equal(g.Weight, t.Weight):
		radius, converged, err = spectralNorm(ctx, g, t)
	case floats.Min(g.Weight) > 0 || floats.Max(g.Weight) < 0:
		radius, converged = perronRoot(ctx, g.mapWeights(func(_, _ int, w float64) float64 { return math.Abs(w) }))
	}
	if err := errors.Join(err, ctx.Err()); err != nil || converged {
		return radius, err
	}
	var eigen mat.Eigen
	found, err := parallel.Until(ctx, func() bool { return n <= mostDense && eigen.Factorize(g.dense(), mat.EigenNone) })
	if err != nil {
		return 0, err
	}
	if !found {
		return 0, errors.New("the spectral radius of this network could not be found: it is large, and either directed with weights of both signs, or slow to converge")
	}
	radius = 0
	for _, value := range eigen.Values(nil) {
		radius = max(radius, cmplx.Abs(value))
	}
	return radius, nil
}

func (g *Network) dense() *mat.Dense {
	dense := mat.NewDense(g.Nodes.Len(), g.Nodes.Len(), nil)
	for i := range g.Nodes.Len() {
		columns, weights := g.row(i)
		for k, j := range columns {
			dense.Set(i, int(j), weights[k])
		}
	}
	return dense
}

// perronRoot is the power method for positive weights. The least and greatest of (Gv)ᵢ / vᵢ enclose the root (Collatz
// and Wielandt), and a shift by the least keeps a periodic network from cycling.
func perronRoot(ctx context.Context, g *Network) (root float64, converged bool) {
	const (
		tolerance = 1e-11
		budget    = 4e9 // entries visited
		mostSteps = 1e5
	)
	n := g.Nodes.Len()
	v, image := slices.Repeat([]float64{1}, n), make([]float64, n)
	for steps := min(budget/float64(g.Arcs()+n), mostSteps); steps > 0 && ctx.Err() == nil; steps-- {
		g.multiply(image, v, 0)
		least, greatest := math.Inf(1), 0.0
		for i, x := range v {
			least, greatest = min(least, image[i]/x), max(greatest, image[i]/x)
		}
		if greatest-least <= tolerance*least {
			return (least + greatest) / 2, true
		}
		floats.AddScaledTo(v, image, least/2, v)
		floats.Scale(1/floats.Max(v), v)
	}
	return 0, false
}

// strongParts returns the strongly connected parts and the part of each node, by Kosaraju's two passes.
func strongParts(g *Network) (parts [][]int32, partOf []int32) {
	n := g.Nodes.Len()
	var finished, path []int32
	seen, next := make([]bool, n), slices.Clone(g.Start)
	for root := range int32(n) {
		if !seen[root] {
			seen[root], path = true, append(path, root)
		}
		for len(path) > 0 {
			node := path[len(path)-1]
			if next[node] == g.Start[node+1] {
				finished, path = append(finished, node), path[:len(path)-1]
				continue
			}
			if other := g.Column[next[node]]; !seen[other] {
				seen[other], path = true, append(path, other)
			}
			next[node]++
		}
	}
	t := g.Transpose()
	partOf = slices.Repeat([]int32{-1}, n)
	for _, root := range slices.Backward(finished) {
		if partOf[root] >= 0 {
			continue
		}
		part := []int32{root}
		partOf[root] = int32(len(parts))
		for k := 0; k < len(part); k++ {
			sources, _ := t.row(int(part[k]))
			for _, source := range sources {
				if partOf[source] < 0 {
					partOf[source], part = partOf[root], append(part, source)
				}
			}
		}
		parts = append(parts, part)
	}
	return parts, partOf
}
