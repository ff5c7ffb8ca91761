package sweep

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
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
		{"alpha", Bound}, {"alpha_lower", Measure}, {"asymmetry", Measure}, {"norm_2", Measure}, {"norm_inf", Measure},
		{"status", Text}, {"seconds", Measure},
	}
}

func (a *Alpha) prepare(_ context.Context, sample *interp.Game) ([]variant, error) {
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

func (a *Alpha) measure(ctx context.Context, of subject, _ int, results cells) error {
	alpha := of.alpha()
	results["alpha"], results["alpha_lower"], results["status"] = text.Exact(alpha.Upper), text.Exact(alpha.Lower), done
	for _, declared := range of.game.Networks() {
		if declared.Name != a.Network {
			continue
		}
		summary, err := network.Summarize(ctx, declared.Network)
		if err != nil {
			return err
		}
		results["asymmetry"] = text.Exact(summary.Asymmetry)
		results["norm_2"], results["norm_inf"] = text.Exact(summary.Norm2), text.Exact(summary.NormInf)
	}
	return nil
}

func (*Alpha) close() {}

// Welfare is the study that records the ratio of the welfare theorem, and its three bounds.
type Welfare struct{}

func (Welfare) columns() []Column {
	return []Column{
		{"optimum", Measure}, {"potential_maximum", Measure}, {"ratio", Measure}, {"proven", Flag},
		{"bound_eigenvalue", Bound}, {"bound_network", Bound}, {"bound_gamma", Bound}, {"status", Text}, {"seconds", Measure},
	}
}

func (Welfare) prepare(context.Context, *interp.Game) ([]variant, error) {
	return []variant{{identity: "welfare"}}, nil
}

func (Welfare) measure(ctx context.Context, of subject, _ int, results cells) error {
	w := analysis.Welfare(ctx, of.game)
	results["optimum"], results["potential_maximum"] = text.Exact(w.Optimum.Welfare), text.Exact(w.PotentialMaximum.Welfare)
	results["ratio"], results["status"] = text.Exact(w.Ratio), done
	results["proven"] = strconv.FormatBool(w.Optimum.Proven && w.PotentialMaximum.Proven)
	if w.Bounds != nil {
		results["bound_eigenvalue"] = text.Exact(w.Bounds.Eigenvalue)
		results["bound_network"] = text.Exact(w.Bounds.Network)
		results["bound_gamma"] = text.Exact(w.Bounds.Gamma)
	}
	return nil
}

func (Welfare) close() {}
