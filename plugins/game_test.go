package plugins

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/alphagame/alphagame/solvers"
)

// ring is a game on [0, 1]ⁿ with uᵢ = aᵢ (1/4 + aᵢ₊₁/2) − aᵢ²/2, whose equilibrium is 1/2 for everyone.
type ring struct {
	lower, upper []float64
	owners       []int
}

func newRing(n int) *ring {
	g := &ring{lower: make([]float64, n), upper: slices.Repeat([]float64{1}, n), owners: make([]int, n)}
	for i := range g.owners {
		g.owners[i] = i
	}
	return g
}

func ringResponse(a []float64, i int) float64 { return 0.25 + a[(i+1)%len(a)]/2 }

func (g *ring) Bounds() (lower, upper []float64) { return g.lower, g.upper }
func (g *ring) Owners() []int                    { return g.owners }
func (g *ring) Scale(a []float64) float64        { return 1 + a[0] }

func (g *ring) Utilities(dst, a []float64) {
	for i := range a {
		dst[i] = a[i] * (ringResponse(a, i) - a[i]/2)
	}
}

func (g *ring) Gradient(dst, a []float64) {
	for i := range a {
		dst[i] = ringResponse(a, i) - a[i]
	}
}

// The potential and the Jacobian's diagonal are made up, so that each answer differs from all the others.

func (g *ring) Potential(a []float64) float64 { return math.Log(a[0]) }

func (g *ring) PotentialGradient(dst, a []float64) {
	clear(dst)
	dst[0] = 1 / a[0]
}

func (g *ring) BestResponses(responses, gains, a []float64) {
	for i := range a {
		responses[i] = ringResponse(a, i)
		gains[i] = (responses[i] - a[i]) * (responses[i] - a[i]) / 2
	}
}

func (g *ring) Jacobian(a []float64) solvers.Jacobian { return ringJacobian(slices.Clone(a)) }

type ringJacobian []float64

func (j ringJacobian) Diagonal() []float64 { return j }

func (ringJacobian) Mul(dst, v []float64) {
	for i := range v {
		dst[i] = v[(i+1)%len(v)]/2 - v[i]
	}
}

func (ringJacobian) MulTransposed(dst, v []float64) {
	for i := range v {
		dst[i] = v[(i+len(v)-1)%len(v)]/2 - v[i]
	}
}

func (g *ring) Walk(a []float64) solvers.Walk { return ringWalk(slices.Clone(a)) }

type ringWalk []float64

func (w ringWalk) Profile() []float64                      { return w }
func (w ringWalk) Move(i int, value float64)               { w[i] = value }
func (w ringWalk) Affected(dst []int, _ int) ([]int, bool) { return dst, true }

func (w ringWalk) BestResponse(i int) (response, gain float64) {
	response = ringResponse(w, i)
	return response, (response - w[i]) * (response - w[i]) / 2
}

// ringModel is a ring that can be written: a header, then blocks that are checked on arrival.
type ringModel struct {
	*ring
	version, blocks int64
	afterBlock      func() error // may be nil
}

type ringHeader struct{ Version, Players, Blocks int64 }

// blockSize does not divide a chunk.
const blockSize = 100_000

func (m ringModel) WriteTo(w io.Writer) (int64, error) {
	err := binary.Write(w, binary.LittleEndian, ringHeader{m.version, int64(len(m.owners)), m.blocks})
	for i := int64(0); i < m.blocks && err == nil; i++ {
		if _, err = w.Write(bytes.Repeat([]byte{byte(i)}, blockSize)); err == nil && m.afterBlock != nil {
			err = m.afterBlock()
		}
	}
	return 0, err
}

func readRing(_ context.Context, r io.Reader) (solvers.Game, error) {
	var header ringHeader
	if err := binary.Read(r, binary.LittleEndian, &header); err != nil || header.Version != 1 {
		return nil, err
	}
	block := make([]byte, blockSize)
	for i := range header.Blocks {
		if _, err := io.ReadFull(r, block); err != nil {
			return nil, err
		}
		if bytes.Count(block, []byte{byte(i)}) != blockSize {
			return nil, errors.New("a block is damaged")
		}
	}
	return newRing(int(header.Players)), nil
}
