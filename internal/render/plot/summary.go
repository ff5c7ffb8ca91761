package plot

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/alphagame/alphagame/internal/base/text"
)

// summarise returns the curve of some rows: at each x, the centre and spread of their values.
func (s *study) summarise(measure string, values []float64, rows []int) (c curve) {
	samples := map[float64][]float64{}
	for _, row := range rows {
		if text.Finite(s.x[row]) {
			samples[s.x[row]] = append(samples[s.x[row]], values[row])
		} else {
			s.skipped[measure]++
		}
	}
	c.x = slices.Sorted(maps.Keys(samples))
	for _, x := range c.x {
		s.mostRepeats = max(s.mostRepeats, len(samples[x]))
		sample := slices.DeleteFunc(samples[x], func(y float64) bool { return !text.Finite(y) })
		if len(sample) > 0 { // otherwise the whole point is missing, which the chart says
			s.skipped[measure] += len(samples[x]) - len(sample)
		}
		low, centre, high := s.spread(measure, sample)
		c.low, c.y, c.high = append(c.low, low), append(c.y, centre), append(c.high, high)
	}
	if slices.Equal(c.low, c.high) {
		c.low, c.high = nil, nil
	}
	return c
}

func (s *study) spread(measure string, sample []float64) (low, centre, high float64) {
	slices.Sort(sample)
	switch {
	case len(sample) == 0:
		return math.NaN(), math.NaN(), math.NaN()
	case len(sample) == 1 || measure == "verified":
		mean := stat.Mean(sample, nil)
		return mean, mean, mean
	case !s.Mean:
		return quantile(sample, 0.25), quantile(sample, 0.5), quantile(sample, 0.75)
	}
	mean, deviation := stat.MeanStdDev(sample, nil)
	if s.logY(measure) {
		return max(mean-deviation, 0), mean, mean + deviation
	}
	return mean - deviation, mean, mean + deviation
}

// quantile interpolates as R and NumPy do. Neither of gonum's rules gives the usual median.
func quantile(sorted []float64, p float64) float64 {
	whole, part := math.Modf(p * float64(len(sorted)-1))
	return (1-part)*sorted[int(whole)] + part*sorted[min(int(whole)+1, len(sorted)-1)]
}

func (s *study) notes() (notes []string) {
	if s.mostRepeats > 1 {
		summary := "Median and quartiles"
		if s.Mean {
			summary = "Mean ± one standard deviation"
		}
		notes = append(notes, fmt.Sprintf("%s of up to %d runs a point.", summary, s.mostRepeats))
	}
	for _, measure := range s.Y {
		if s.skipped[measure] > 0 {
			notes = append(notes, leftOut(title(measure), s.skipped[measure], "row", noValue))
		}
	}
	return notes
}
