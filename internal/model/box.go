package model

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Size returns the number of actions.
func (m *Model) Size() int { return len(m.Lower) }

// Interval returns the interval of an action.
func (m *Model) Interval(action int) interval.Interval {
	return interval.Interval{Lo: m.Lower[action], Hi: m.Upper[action]}
}

// Box returns every action's interval, in a slice of the caller's own.
func (m *Model) Box() []interval.Interval {
	box := make([]interval.Interval, m.Size())
	for action := range box {
		box[action] = m.Interval(action)
	}
	return box
}

// Width encloses the width of an action's interval.
func (m *Model) Width(action int) interval.Interval {
	return interval.Point(m.Upper[action]).Sub(interval.Point(m.Lower[action]))
}

// Window returns an action's interval, or a finite part of it that stands for an infinite one.
func (m *Model) Window(action int) interval.Interval {
	span := m.Interval(action)
	if span.Finite() {
		return span
	}
	origin := span.Mid()
	reach := max(1, math.Abs(origin))
	if origin == span.Lo || origin == span.Hi {
		reach *= 2
	}
	return span.Meet(interval.Interval{Lo: origin - reach, Hi: origin + reach})
}

// Centre returns the middle of the box.
func (m *Model) Centre() []float64 {
	centre := make([]float64, m.Size())
	for action := range centre {
		centre[action] = m.Window(action).Mid()
	}
	return centre
}

const scatterMargin = 0.05 // the share of an interval at each end, where formulas may be singular, that is left out

// Scattered returns profile k of a fixed sequence that lies inside the box and has no pattern.
func (m *Model) Scattered(k int) []float64 {
	random, profile := rand.New(rand.NewPCG(uint64(k), 1)), make([]float64, m.Size())
	for action := range profile {
		span := m.Window(action)
		profile[action] = span.Clamp(span.Lo + (scatterMargin+(1-2*scatterMargin)*random.Float64())*(span.Hi-span.Lo))
	}
	return profile
}

// Irregular returns a number between 1/2 and 1 for each action, in no simple ratio to any other's,
// so that a step along them cancels in no formula.
func Irregular(action int) float64 {
	_, fraction := math.Modf(float64(action+1) * math.Phi)
	return (1 + fraction) / 2
}

// Span returns a player's first action, and the one after its last. Actions are in the order of their owners.
func (m *Model) Span(player Player) (first, end int) {
	if m.Players() == m.Size() {
		return int(player), int(player) + 1
	}
	first, _ = slices.BinarySearch(m.Owners, player)
	end, _ = slices.BinarySearch(m.Owners, player+1)
	return first, end
}

// Count returns the number of a player's actions.
func (m *Model) Count(player Player) int {
	first, end := m.Span(player)
	return end - first
}

// ActionsOf yields a player's actions.
func (m *Model) ActionsOf(player Player) iter.Seq[int] {
	return func(yield func(int) bool) {
		for action, end := m.Span(player); action < end && yield(action); action++ {
		}
	}
}

// Alongside yields the actions of an action's owner.
func (m *Model) Alongside(action int) iter.Seq[int] { return m.ActionsOf(m.Owner(action)) }

// First returns the first action of an action's owner.
func (m *Model) First(action int) int {
	first, _ := m.Span(m.Owner(action))
	return first
}

// Fold adds each player's bounds up at its first action, in place, and leaves 0 at the others.
func (m *Model) Fold(uppers []float64) []float64 {
	for action := len(uppers) - 1; action > 0 && m.Joint != nil; action-- {
		if m.Owners[action-1] == m.Owners[action] {
			uppers[action-1], uppers[action] = interval.AddUp(uppers[action-1], uppers[action]), 0
		}
	}
	return uppers
}
