package potential

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/internal/model"
)

// Unbounded returns the origin of a singular term that may leave φ without an upper bound. The integrated part is
// continuous on the box, so only the terms that are their own potential can.
func Unbounded(m *model.Model) (origin int32, found bool) {
	if m.Potential != nil {
		return unboundedFormula(m)
	}
	if m.Shared != nil {
		machine := m.Shared.Intervals()
		machine.Run(m.Box())
		if math.IsInf(machine.Output(0).Hi, 1) {
			for step := range machine.Steps() {
				if !step.Result.Finite() {
					return step.Origin, true
				}
			}
		}
	}
	if !slices.ContainsFunc(m.Solitary.Families, func(f *model.Family) bool { return f.Singular }) {
		return 0, false
	}
	// Plain intervals cannot bound -x log x. The search for a best response can.
	solitary := m.With(m.Solitary.Families, nil)
	line, centre := response.Of(solitary).NewLine(), m.Centre()
	at := m.Enclose(centre, centre)
	for action, value := range m.Ranges().Evaluate(m.Solitary, model.Value) {
		if f, _ := m.Solitary.Locate(action); !f.Singular || !math.IsInf(value.Hi, 1) {
			continue
		}
		if gain, _ := line.Gain(at, action, math.MaxFloat64); math.IsInf(gain.Hi, 1) {
			return m.Ranges().Unbounded(m.Solitary, action)
		}
	}
	return 0, false
}

// unboundedFormula is Unbounded for a game's own potential. A fitted one is continuous but for the solitary terms.
func unboundedFormula(m *model.Model) (origin int32, found bool) {
	whole := m.Potential.Whole
	if whole != nil && whole.Singular && math.IsInf(m.EnclosePotential().Hi, 1) {
		return m.Ranges().Unbounded(model.NewFormulas(model.Nobody, 1, []*model.Family{whole}), model.Nobody)
	}
	return Unbounded(m.WithPotential(nil))
}
