package claims

import (
	"math"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/solvers"
)

// The references are from Python's decimal module, the sines and the cosine by their series.
func TestElementaryFunctions(t *testing.T) {
	for _, c := range []struct {
		e    *expr
		want string
	}{
		{exp(one), "2.718281828459045235360287471352662497757247093699959574966967627724"},
		{exp(number(-900)), "1.364477212365682761699490926814694851383198909816498230345376505597e-391"},
		{log(number(10)), "2.302585092994045684017991454684364207601101488628772976033327900968"},
		{sqrt(number(2)), "1.414213562373095048801688724209698078569671875376948073176679737991"},
		{sin(one), "0.841470984807896506652502321630298999622563060798371065672751709992"},
		{cos(one), "0.540302305868139717400936607442976603732310420617922227670097255381"},
		{sin(number(1e9)), "0.5458434494486995642443872708975145289950229302628922076717364238792"},
		{tanh(number(-0.5)), "-0.4621171572600097585023184836436725487302892803301130385527318158381"},
		{softplus(number(3)), "3.048587351573742058758925919854689997941881642828108620530846980488"},
	} {
		want, _, err := fresh().Parse(c.want, 10)
		if err != nil {
			t.Fatal(err)
		}
		if got := at(nil).value(c.e).centre; math.Abs(rounded(bigQuo(bigSub(got, want), want))) > 1e-64 {
			t.Errorf("%s = %.66g, want %s", c.e.text(0), got, c.want)
		}
	}
}

// In high precision a difference quotient is all but exact, so it checks every rule of differentiation.
func TestSlopesMatchDifferenceQuotients(t *testing.T) {
	compared := 0
	for seed := range uint64(300) {
		s := searcher{newOracle(generate(seed)), newDice(seed, sampleStream)}
		profile := s.profile(func(a action) float64 { return a.lower + a.unit*s.Float64() })
		k, l := s.IntN(len(profile)), s.IntN(len(profile))
		for _, e := range []*expr{s.players[s.owner(k)].utility, s.slopes[k]} {
			step := point(s.actions[l].unit * 0x1p-100)
			here, there := at(profile), at(profile)
			for _, leaf := range leaves(e, l) {
				there.known[leaf] = point(profile[l]).plus(step)
			}
			slope := here.value(e.derive(l))
			difference := there.value(e).minus(here.value(e)).over(step).minus(slope)
			if math.Abs(difference.float()) > difference.slack()+1e-15*math.Abs(slope.float()) {
				t.Errorf("seed %d: the slope %v is off by %v", seed, slope.float(), difference.float())
			}
			if difference.defined() {
				compared++
			}
		}
	}
	if compared < 500 {
		t.Errorf("only %d slopes are defined", compared)
	}
}

func leaves(e *expr, action int) []*expr {
	if e.op == opAction && e.action == action {
		return []*expr{e}
	}
	var found []*expr
	for _, arg := range e.args {
		found = append(found, leaves(arg, action)...)
	}
	return found
}

// Each claim must notice a result that is made false on purpose.
func TestFalseClaimsAreCaught(t *testing.T) {
	const seeds = 100
	alpha := func(change func(*analysis.AlphaResult)) func(*trial) {
		return func(t *trial) {
			result := t.alpha()
			change(&result)
			t.alpha = func() analysis.AlphaResult { return result }
		}
	}
	gap := func(change func(*solvers.Outcome)) func(*trial) {
		return func(t *trial) {
			outcome := t.verify(t.centre())
			change(&outcome)
			t.judged = func() []solvers.Outcome { return []solvers.Outcome{outcome} }
		}
	}
	proven := func(name string) func(*trial) {
		return func(t *trial) {
			a := analysis.Assumption{Name: name, Verdict: analysis.Proven, Detail: "best responses are a contraction"}
			t.guarantees = func() analysis.Guarantees { return analysis.Guarantees{Assumptions: []analysis.Assumption{a}} }
		}
	}
	centred := func(t *trial) {
		best := analysis.Maximum{Profile: t.centre(), Welfare: t.welfare().float(t.centre()), Proven: true}
		t.maxima = func() analysis.WelfareResult { return analysis.WelfareResult{Optimum: best, PotentialMaximum: best} }
	}
	best := func(change func(*analysis.Best)) func(*trial) {
		return func(t *trial) {
			if t.best() != nil {
				change(t.best())
			}
		}
	}
	lower := func(e *analysis.Enclosure) { e.Lower, e.Upper = 0, 0.99*e.Lower }
	for name, falsify := range map[string]func(*trial){
		"sharp":                alpha(func(r *analysis.AlphaResult) { lower(&r.Sharp) }),
		"general":              alpha(func(r *analysis.AlphaResult) { lower(&r.General) }),
		"largest-gain":         alpha(func(r *analysis.AlphaResult) { lower(&r.LargestGain) }),
		"exact":                alpha(func(r *analysis.AlphaResult) { r.ExactPotential = true }),
		"floor":                alpha(func(r *analysis.AlphaResult) { r.Floor.Value, r.Sharp.Upper = 1.01*r.Floor.Value, math.Inf(1) }),
		"alpha-potential":      alpha(func(r *analysis.AlphaResult) { r.Sharp.Upper /= 100 }),
		"best-cycle":           best(func(b *analysis.Best) { b.Lower, b.Upper = 1.01*b.Lower, math.Inf(1) }),
		"best-potential":       best(func(b *analysis.Best) { b.Upper = 0.9 * b.Lower }),
		"best-written":         best(func(b *analysis.Best) { b.Upper = 0.9 * b.Lower }),
		"gap-upper":            gap(func(o *solvers.Outcome) { o.Gap.Upper = 0.99 * o.Gap.Lower }),
		"gap-lower":            gap(func(o *solvers.Outcome) { o.Gap.Lower, o.Gap.Upper = 1.01*o.Gap.Lower, math.Inf(1) }),
		"verified-stakes":      gap(func(o *solvers.Outcome) { o.Verified = true }),
		"verified-long-move":   gap(func(o *solvers.Outcome) { o.Verified = true }),
		"smooth":               proven("smooth"),
		"concave":              proven("concave"),
		"gradient-bound":       proven("gradient_bound"),
		"potential-smoothness": proven("potential_smoothness"),
		"potential-bound":      proven(""),
		"norm-inf":             proven("norm_inf"),
		"norm-2":               proven("norm_2"),
		"unique":               proven("unique_equilibrium"),
		"optimum":              centred,
		"potential-maximum":    centred,
	} {
		hold := claims[slices.IndexFunc(claims, func(c claim) bool { return c.name == name })].hold
		caught := false
		for seed := uint64(0); seed < seeds && !caught; seed++ {
			trial, err := newTrial(generate(seed), seed)
			if err != nil || len(trial.players) > small {
				continue
			}
			falsify(trial)
			caught = hold(trial) != nil
		}
		if !caught {
			t.Errorf("%s accepts a false claim in %d games", name, seeds)
		}
	}
}
