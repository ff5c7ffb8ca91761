package main

import (
	"context"
	"fmt"
)

type enclosure struct {
	Lower, Upper float64
	Converged    bool
}

// overlaps allows for SCIP's tolerance on constraints: its bounds are not rounded outward.
func (e enclosure) overlaps(other enclosure) bool {
	const slack = 1 + 1e-4
	return e.Lower <= other.Upper*slack && other.Lower <= e.Upper*slack
}

func measureAlpha(ctx context.Context, l *lab) (rows []row, err error) {
	for _, game := range []string{"cournot_five", "tullock", "power_control", "logit_pricing", "saturating_peers"} {
		var ours struct{ Sharp enclosure }
		ourTime, err := l.askOurs(ctx, &ours, "alpha", l.game(game), "--quick")
		if err != nil {
			return rows, err
		}
		var theirs enclosure
		theirTime, err := l.askPeer(ctx, l.runs, &theirs, "alpha_scip.py", game, fmt.Sprint(l.scipLimit.Seconds()))
		if err != nil {
			return rows, err
		}
		if !ours.Sharp.overlaps(theirs) {
			return rows, fmt.Errorf("on %s we have %+v, and SCIP has %+v", game, ours.Sharp, theirs)
		}
		r := faster(20, "α to 0.1% on `"+game+"`", ourTime, "SCIP", theirTime)
		if !theirs.Converged {
			r.against += ", still open"
		}
		if !ours.Sharp.Converged {
			r.ours, r.met = r.ours+", still open", false
		}
		rows = append(rows, r)
	}
	return rows, nil
}
