package main

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"strconv"
	"sync"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp/network"
)

const gradientTolerance = 1e-12

// pass is one evaluation of all gradients of a peer game, β − a + tanh(G a), as we made it.
type pass struct {
	work                    string
	network                 *network.Network
	beta, profile, gradient []float64
	repeats                 int
	seconds                 float64
}

func measureSparse(ctx context.Context, l *lab) (rows []row, err error) {
	p, err := l.ourPass(ctx, "sparse_peers", l.players, 10*l.runs)
	if err != nil {
		return nil, err
	}
	for _, library := range []string{"Numba", "SciPy", "JAX"} {
		seconds, err := l.peerPass(ctx, p, library)
		if err != nil {
			return rows, err
		}
		rows = append(rows, faster(1, p.work, p.seconds, library, seconds))
	}
	gradient := make([]float64, len(p.profile))
	seconds := p.time(func() { p.byHand(gradient) })
	if err := agree("the Go loop", p.gradient, gradient, gradientTolerance); err != nil {
		return rows, err
	}
	return append(rows, within(1.2, p.work, p.seconds, "Go loop by hand", seconds)), nil
}

func measureDense(ctx context.Context, l *lab) ([]row, error) {
	p, err := l.ourPass(ctx, "dense_peers", min(2000, l.players/10), 100*l.runs)
	if err != nil {
		return nil, err
	}
	seconds, err := l.peerPass(ctx, p, "NumPy")
	if err != nil {
		return nil, err
	}
	return []row{within(1.2, p.work, p.seconds, "NumPy on OpenBLAS", seconds)}, nil
}

func (p *pass) time(once func()) float64 {
	seconds, _ := best(p.repeats, func() error { once(); return nil })
	return seconds
}

// ourPass times a pass at a random profile, and leaves its arrays in files for the peers.
func (l *lab) ourPass(ctx context.Context, name string, n, repeats int) (*pass, error) {
	game, err := l.load(ctx, name, n)
	if err != nil {
		return nil, err
	}
	g, evaluator := game.Networks()[0].Network, analysis.NewEvaluator(ctx, game)
	p := &pass{
		work:    fmt.Sprintf("All gradients, %s players, %s arcs", text.Integer(n), text.Integer(len(g.Column))),
		network: g, beta: make([]float64, n), profile: make([]float64, n), gradient: make([]float64, n), repeats: repeats,
	}
	evaluator.Gradient(p.beta, p.profile) // at 0 the gradient is β
	random := rand.New(rand.NewPCG(1, 0))
	for k := range p.profile {
		p.profile[k] = 2*random.Float64() - 1
	}
	runtime.GC()
	p.seconds = p.time(func() { evaluator.Gradient(p.gradient, p.profile) })
	for file, array := range map[string]any{"start": g.Start, "column": g.Column, "weight": g.Weight, "beta": p.beta, "profile": p.profile} {
		data, err := binary.Append(nil, binary.LittleEndian, array)
		if err != nil {
			return nil, err
		}
		if err := os.WriteFile(l.path(file), data, 0o644); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (l *lab) peerPass(ctx context.Context, p *pass, library string) (seconds float64, err error) {
	var answer struct{ Seconds float64 }
	if _, err := l.askPeer(ctx, 1, &answer, "gradient.py", library, strconv.Itoa(p.repeats)); err != nil {
		return 0, err
	}
	data, err := os.ReadFile(l.path("gradient"))
	if err != nil {
		return 0, err
	}
	gradient := make([]float64, len(data)/8)
	if _, err := binary.Decode(data, binary.LittleEndian, gradient); err != nil {
		return 0, err
	}
	return answer.Seconds, agree(library, p.gradient, gradient, gradientTolerance)
}

// byHand is the loop that a Go programmer would write for this one game.
func (p *pass) byHand(gradient []float64) {
	start, column, weight, beta, a := p.network.Start, p.network.Column, p.network.Weight, p.beta, p.profile
	var workers sync.WaitGroup
	for core, cores := 0, runtime.GOMAXPROCS(0); core < cores; core++ {
		workers.Go(func() {
			for i, last := len(a)*core/cores, len(a)*(core+1)/cores; i < last; i++ {
				weights, z := weight[start[i]:start[i+1]], 0.0
				for k, j := range column[start[i]:start[i+1]] {
					z += weights[k] * a[j]
				}
				gradient[i] = beta[i] - a[i] + math.Tanh(z)
			}
		})
	}
	workers.Wait()
}
