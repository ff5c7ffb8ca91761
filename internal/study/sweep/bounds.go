package sweep

import (
	"context"
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/interp/network"
)

// done is the status of a run that needs no solver.
const done = "done"

// Alpha is the study that records only α and the norms of a network.
type Alpha struct {
	// Network names the network. Empty means the one declared last, if there is any.
	Network string
}

func (*Alpha) columns() []Column {
	return []Column{
		alphaColumn,
		{"alpha_lower", Measure, func(r *Row) any { return &r.AlphaLower }},
		{"asymmetry", Measure, func(r *Row) any { return &r.Asymmetry }},
		{"norm_2", Measure, func(r *Row) any { return &r.Norm2 }},
		{"norm_inf", Measure, func(r *Row) any { return &r.NormInf }},
		statusColumn, secondsColumn,
	}
}

func (a *Alpha) prepare(_ context.Context, sample *interp.Game, _ *snapshot) ([]variant, error) {
	var names []string
	for _, declared := range sample.Networks() {
		names = append(names, declared.Name)
	}
	switch {
	case a.Network == "" && len(names) > 0:
		a.Network = names[len(names)-1]
	case a.Network != "" && len(names) == 0:
		return nil, fmt.Errorf("the game has no network %s, nor any other", a.Network)
	case a.Network != "" && !slices.Contains(names, a.Network):
		return nil, fmt.Errorf("the game has no network %s, only %s", a.Network, text.List(names))
	}
	return []variant{{identity: "alpha " + a.Network}}, nil
}

func (a *Alpha) measure(ctx context.Context, of subject, _ int, row *Row) error {
	proof := of.proofs().alpha()
	row.Alpha, row.AlphaLower, row.Status = proof.Alpha, proof.Sharp.Lower, done
	if proof.OwnPotential || of.best {
		row.AlphaLower = proof.AlphaLower
	}
	for _, declared := range of.game.Networks() {
		if declared.Name != a.Network {
			continue
		}
		summary, err := network.Summarize(ctx, declared.Network)
		if err != nil {
			return err
		}
		row.Asymmetry, row.Norm2, row.NormInf = summary.Asymmetry, summary.Norm2, summary.NormInf
	}
	return nil
}

func (*Alpha) close() {}

// Welfare is the study that records the ratio of the welfare theorem, and its three bounds.
type Welfare struct{}

func (Welfare) columns() []Column {
	return []Column{
		{"optimum", Measure, func(r *Row) any { return &r.Optimum }},
		{"potential_maximum", Measure, func(r *Row) any { return &r.PotentialMaximum }},
		{"ratio", Measure, func(r *Row) any { return &r.Ratio }},
		{"proven", Flag, func(r *Row) any { return &r.Proven }},
		{"bound_eigenvalue", Bound, func(r *Row) any { return &r.EigenvalueBound }},
		{"bound_network", Bound, func(r *Row) any { return &r.NetworkBound }},
		{"bound_gamma", Bound, func(r *Row) any { return &r.GammaBound }},
		statusColumn, secondsColumn, atLimitColumn,
	}
}

func (Welfare) prepare(context.Context, *interp.Game, *snapshot) ([]variant, error) {
	return []variant{{identity: "welfare"}}, nil
}

func (Welfare) measure(ctx context.Context, of subject, _ int, row *Row) error {
	w := solve.Maximise(ctx, of.chosen())
	row.warn(w.Doubt)
	row.AtLimit = float64(max(len(profile.AtUpperLimit(of.game, w.Optimum.Profile)), len(profile.AtUpperLimit(of.game, w.PotentialMaximum.Profile))))
	row.Optimum, row.PotentialMaximum, row.Ratio = w.Optimum.Welfare, w.PotentialMaximum.Welfare, w.Ratio
	row.Proven, row.Status = w.Optimum.Proven && w.PotentialMaximum.Proven, done
	if b := w.Bounds; b != nil {
		row.EigenvalueBound, row.NetworkBound, row.GammaBound = b.Eigenvalue, b.Network, b.Gamma
	}
	return nil
}

func (Welfare) close() {}
