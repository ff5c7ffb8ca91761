package main

import (
	"context"
	"fmt"
	"math"

	"github.com/alphagame/alphagame/internal/base/text"
)

const (
	playersPerCar  = 100  // so that the default of -players gives 10,000 cars
	fleetAgreement = 1e-3 // OSQP stops on residuals of 1e-6, which leave an action fewer digits
)

// measureFleet sets the whole verified solve against OSQP's setup and solve alone.
func measureFleet(ctx context.Context, l *lab) (rows []row, err error) {
	cars := l.players / playersPerCar
	var costs []cost
	work := func(cars int) string { return fmt.Sprintf("`solve` on `ev_fleet`, %s cars", text.Integer(cars)) }
	for _, n := range []int{cars, 10 * cars} {
		ours, err := l.costOf(ctx, "solve", "ev_fleet", n)
		if err != nil {
			return rows, err
		}
		theirs, err := l.osqpFleet(ctx, n)
		if err != nil {
			return rows, err
		}
		costs, rows = append(costs, ours), append(rows, within(3, work(n), ours.seconds, "OSQP", theirs))
	}
	if bytes := costs[0].bytes; bytes > 0 {
		rows = append(rows, row{work: work(cars) + ": peak memory", ours: megabytes(bytes), target: "at most 1 GB", met: bytes <= mostBytes})
	}
	return append(rows, growth(15, work(10*cars)+": time", costs[1].seconds, costs[0].seconds, duration)), nil
}

// osqpFleet returns OSQP's time, after checking that its answer is ours.
func (l *lab) osqpFleet(ctx context.Context, cars int) (seconds float64, err error) {
	var ours, theirs struct {
		Seconds float64
		Profile []float64
	}
	if _, err := l.askOurs(ctx, &ours, "solve", l.game("ev_fleet"), "--set", fmt.Sprint("n=", cars)); err != nil {
		return 0, err
	}
	seconds = math.Inf(1)
	_, err = best(l.runs, func() error {
		_, err := l.askPeer(ctx, 1, &theirs, "fleet_osqp.py", fmt.Sprint(cars))
		seconds = min(seconds, theirs.Seconds)
		return err
	})
	if err != nil {
		return 0, err
	}
	return seconds, agree("OSQP", ours.Profile, theirs.Profile, fleetAgreement)
}
