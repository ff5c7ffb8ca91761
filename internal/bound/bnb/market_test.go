package bnb_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/testkit/randomexpr"
)

// market is a bnb.Market with its members listed, so that a row can be added up one term at a time.
type market struct {
	bnb.Market
	members []member
	actions []interval.Interval // by member
}

// member is one of a class. Its place is that in its class's band.
type member struct {
	class, place int
	attributes   []float64
}

func (m *market) input(span interval.Interval) int {
	m.Box = append(m.Box, span)
	return len(m.Box) - 1
}

func (m *market) inputs(action interval.Interval, band *bnb.Band, attributes int) bnb.Inputs {
	inputs := bnb.Inputs{Action: m.input(action)}
	for k := range attributes {
		inputs.Attributes = append(inputs.Attributes, m.input(band.Range(k)))
	}
	return inputs
}

func (m *market) leaves(of bnb.Inputs) []autodiff.Expr {
	leaves := []autodiff.Expr{m.Graph.Variable(of.Action)}
	for _, k := range of.Attributes {
		leaves = append(leaves, m.Graph.Parameter(k))
	}
	return leaves
}

func randomMarket(r *rand.Rand) *market {
	m := &market{Market: bnb.Market{Graph: autodiff.NewGraph()}}
	g := m.Graph
	oneOf := func(leaves []autodiff.Expr) autodiff.Expr { return leaves[r.IntN(len(leaves))] }
	over := func(depth int, leaves ...autodiff.Expr) autodiff.Expr {
		scratch, picked := autodiff.NewGraph(), [3]autodiff.Expr{oneOf(leaves), oneOf(leaves), oneOf(leaves)}
		return g.Inline(scratch.Compile(randomexpr.New(scratch, r, depth)), func(k int) autodiff.Expr { return picked[k] })[0]
	}
	for range 1 + r.IntN(bnb.MaxTotals) {
		m.Totals = append(m.Totals, m.input(interval.Interval{}))
	}
	for class := range 1 + r.IntN(2) {
		count, values, action := 1+r.IntN(7), make([][]float64, r.IntN(3)), randomexpr.Box(r)[0]
		for place := range count {
			one := member{class: class, place: place}
			for k := range values {
				one.attributes = append(one.attributes, []float64{1, 0.5, 2*r.Float64() - 0.5}[min(r.IntN(5), 2)])
				values[k] = append(values[k], one.attributes[k])
			}
			m.members, m.actions = append(m.members, one), append(m.actions, action)
		}
		c := bnb.Class{Band: bnb.NewBand(count, values)}
		c.Inputs = m.inputs(action, c.Band, len(values))
		if class == 0 || r.IntN(2) == 0 {
			m.Own, m.Focus = class, m.inputs(action, c.Band, len(values))
		}
		for range m.Totals {
			op, own := []autodiff.Op{autodiff.Neg, autodiff.Square, autodiff.Sin, autodiff.Exp}[r.IntN(4)], m.leaves(c.Inputs)
			c.Parts = append(c.Parts, g.Mul(oneOf(append(own, autodiff.One)), g.Scale(r.Float64()-0.3, g.Apply(op, own[0]))))
		}
		m.Classes = append(m.Classes, c)
	}
	for k := range m.Classes {
		own, totals := m.leaves(m.Classes[k].Inputs), []autodiff.Expr{g.Variable(m.Totals[0]), g.Variable(m.Totals[len(m.Totals)-1])}
		all := append(append(m.leaves(m.Focus), own...), totals...)
		m.Classes[k].Term = g.Add(over(1+r.IntN(3), all...), g.Mul(oneOf(totals), g.Sub(over(1, own...), over(1, m.leaves(m.Focus)...))))
	}
	// Each total's range holds the parts of any of the members.
	for k, total := range m.Totals {
		for _, one := range m.members {
			machine := g.Compile(m.Classes[one.class].Parts[k]).Intervals()
			machine.Run(m.Box)
			m.Box[total] = m.Box[total].Add(machine.Output(0).Hull(interval.Interval{}))
		}
	}
	return m
}

// row encloses the row of a member at a profile, but for the rounding of the totals.
func (m *market) row(focus int, profile []float64) (row interval.Interval, tame bool) {
	point := make([]float64, len(m.Box))
	set := func(inputs bnb.Inputs, j int) {
		point[inputs.Action] = profile[j]
		for k, input := range inputs.Attributes {
			point[input] = m.members[j].attributes[k]
		}
	}
	others := func(yield func(bnb.Class) bool) {
		for j, one := range m.members {
			if set(m.Classes[one.class].Inputs, j); j != focus && !yield(m.Classes[one.class]) {
				return
			}
		}
	}
	set(m.Focus, focus)
	for class := range others {
		for k, total := range m.Totals {
			part, _ := randomexpr.At(m.Graph, class.Parts[k], point)
			point[total] += part.Mid()
		}
	}
	for class := range others {
		term, tame := randomexpr.At(m.Graph, class.Term, point)
		if !tame {
			return row, false
		}
		row = row.Add(term.Abs())
	}
	return row, true
}

func TestMarketKeepsEveryRow(t *testing.T) {
	for seed := range 60 * *rounds {
		r := rand.New(rand.NewPCG(seed, 3))
		m, known, top := randomMarket(r), map[int]float64{}, math.Inf(-1)
		for focus, one := range m.members {
			if one.class == m.Own {
				value, _ := highest(r, m.actions, func(profile []float64) (interval.Interval, bool) { return m.row(focus, profile) })
				known[one.place] = value - 1e-9*math.Abs(value)
				top = max(top, known[one.place])
			}
		}
		search, threshold := m.Search(), someThreshold(r, top)
		if r.IntN(3) == 0 {
			search.SetRoom(4000)
		}
		for splits := 0; splits < 150 && !search.Stuck(); splits++ {
			search.Split(threshold)
		}
		if !(search.Upper() >= top) {
			t.Errorf("seed %d: the bound is %v, but %v is reached", seed, search.Upper(), top)
		}
		search.EachUpper(func(place int, upper float64) {
			if !(upper >= known[place]) {
				t.Errorf("seed %d: the bound on member %d is %v, but %v is reached", seed, place, upper, known[place])
			}
			delete(known, place)
		})
		if len(known) > 0 {
			t.Errorf("seed %d: no bound for the members %v", seed, known)
		}
	}
}
