package solvers

import (
	"math"
	"strconv"
)

// Option is a setting that users give with --opt name=value.
type Option struct {
	Name    string
	Type    OptionType
	Default string   // empty if the solver chooses
	Words   []string // the values of a Choice, or words allowed in place of a number
	Help    string
}

// OptionType is the kind of value that an Option takes.
type OptionType int

// The types of option.
const (
	Number  OptionType = iota // finite and not negative
	Integer                   // not negative
	Choice
	Flag // true or false
	Text
)

// Options holds the options of one run by name, with defaults filled in.
type Options map[string]string

// Number returns a numeric option, or fallback if it is unset or one of its Words.
func (o Options) Number(name string, fallback float64) float64 {
	value, err := strconv.ParseFloat(o[name], 64)
	if err != nil {
		return fallback
	}
	return value
}

// Integer returns a whole-number option, or fallback if it is unset or one of its Words.
// It reads 1e6 too, and a value too large for an int becomes the largest.
func (o Options) Integer(name string, fallback int) int {
	value := o.Number(name, float64(fallback))
	if value >= math.MaxInt {
		return math.MaxInt
	}
	return int(value)
}
