package plugins

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// The enumerations of package solvers and of the protocol have the same numbers.

func encodeInfo(info solvers.Info) *wire.Description {
	d := &wire.Description{
		Name: info.Name, Version: info.Version, Summary: info.Summary, Target: wire.Description_Target(info.Target),
		Handles: &wire.Handles{
			SeveralActions: info.Handles.SeveralActions, Unbounded: info.Handles.Unbounded, Constraints: info.Handles.Constraints,
		},
	}
	for _, o := range info.Options {
		d.Options = append(d.Options, &wire.Option{
			Name: o.Name, Type: wire.Option_Type(o.Type), DefaultValue: o.Default, Words: o.Words, Help: o.Help,
		})
	}
	return d
}

func decodeInfo(d *wire.Description) (solvers.Info, error) {
	if _, known := wire.Description_Target_name[int32(d.Target)]; !known {
		return solvers.Info{}, fmt.Errorf("asks for target %d, which this version of alphagame does not know", d.Target)
	}
	info := solvers.Info{
		Name: oneLine(d.Name), Version: oneLine(d.Version), Summary: oneLine(d.Summary), Target: solvers.Target(d.Target),
		Handles: solvers.Handles{
			SeveralActions: d.Handles.GetSeveralActions(), Unbounded: d.Handles.GetUnbounded(), Constraints: d.Handles.GetConstraints(),
		},
	}
	for _, o := range d.Options {
		if o.Name == "" {
			return solvers.Info{}, errors.New("describes an option with no name")
		}
		option := solvers.Option{
			Name: o.Name, Type: solvers.OptionType(o.Type), Default: o.DefaultValue, Words: o.Words, Help: oneLine(o.Help),
		}
		if _, known := wire.Option_Type_name[int32(o.Type)]; !known {
			option.Type = solvers.Text // the plugin has to check it
		}
		info.Options = append(info.Options, option)
	}
	defaults, _ := info.Resolve(nil) // only given options can be at fault
	if _, err := info.Resolve(defaults); err != nil {
		return solvers.Info{}, fmt.Errorf("has a bad default: %w", err)
	}
	return info, nil
}

func encodeProblem(p solvers.Problem) *wire.Problem {
	lower, upper := p.Game.Bounds()
	owners := p.Game.Owners()
	message := &wire.Problem{
		PlayerCount: uint32(playerCount(owners)), Owners: wire.PackIndices(owners),
		Lower: wire.Pack(lower...), Upper: wire.Pack(upper...), Start: wire.Pack(p.Start...),
		Options: map[string]string{}, Seed: p.Seed, Alpha: p.Alpha, Tolerance: p.Tolerance,
		Constraints: encodeConstraints(p.Constraints),
	}
	for name, value := range p.Options {
		message.Options[name] = strings.ToValidUTF8(value, "\uFFFD")
	}
	if p.Theorem != nil {
		message.Theorem = &wire.Theorem{Alpha: p.Theorem.Alpha, Step: p.Theorem.Step}
	}
	return message
}

// decodeProblem returns a problem without its Report, whose game puts questions to the host through ask.
func decodeProblem(message *wire.Problem, ask asker) (solvers.Problem, error) {
	owners := wire.UnpackIndices(message.Owners)
	n := len(owners)
	game := &remoteGame{ask: ask, owners: owners, lower: make([]float64, n), upper: make([]float64, n)}
	p := solvers.Problem{
		Game: game, Start: make([]float64, n), Options: solvers.Options{},
		Seed: message.Seed, Alpha: message.Alpha, Tolerance: message.Tolerance,
	}
	if len(message.Constraints) > 0 {
		p.Constraints = remoteConstraints{game, message.Constraints}
	}
	if message.Options != nil {
		p.Options = message.Options
	}
	if theorem := message.Theorem; theorem != nil {
		p.Theorem = &solvers.Theorem{Alpha: theorem.Alpha, Step: theorem.Step}
	}
	return p, errors.Join(
		wire.Unpack(game.lower, message.Lower), wire.Unpack(game.upper, message.Upper), wire.Unpack(p.Start, message.Start))
}

func decodeStatus(text string) solvers.Status {
	switch status := solvers.Status(text); status {
	case solvers.Converged, solvers.IterationLimit, solvers.Cancelled:
		return status
	default:
		return solvers.Stalled
	}
}

func playerCount(owners []int) int {
	if len(owners) == 0 {
		return 0
	}
	return slices.Max(owners) + 1
}
