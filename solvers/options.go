package solvers

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/alphagame/alphagame/internal/base/text"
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

// Resolve checks the names and values of the given options, and fills in the defaults of the others.
func (i Info) Resolve(given map[string]string) (Options, error) {
	resolved := Options{}
	var names []string
	for _, option := range i.Options {
		names = append(names, option.Name)
		if option.Default != "" {
			resolved[option.Name] = option.Default
		}
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		at := slices.Index(names, name)
		switch {
		case len(names) == 0:
			return nil, fmt.Errorf("solver %s has no option %q: it takes none", i.Name, name)
		case at < 0:
			return nil, fmt.Errorf("solver %s has no option %q: it takes %s%s",
				i.Name, name, text.List(names), suggestion(name, names))
		}
		option, value := i.Options[at], given[name]
		if !option.accepts(value) {
			return nil, fmt.Errorf("option %s of solver %s must be %s, not %q%s",
				name, i.Name, option.Values(), value, suggestion(value, option.words()))
		}
		resolved[name] = value
	}
	return resolved, nil
}

// Values says in words what the option accepts, such as "a number from 0 up or theorem".
func (o Option) Values() string {
	switch o.Type {
	case Number:
		return text.Either(append([]string{"a number from 0 up"}, o.Words...))
	case Integer:
		return text.Either(append([]string{"a whole number from 0 up"}, o.Words...))
	case Text:
		return "text"
	default:
		return text.Either(o.words())
	}
}

func (o Option) words() []string {
	if o.Type == Flag {
		return []string{"true", "false"}
	}
	return o.Words
}

func (o Option) accepts(value string) bool {
	if o.Type == Text || slices.Contains(o.words(), value) {
		return true
	}
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || !finite(number) || number < 0 {
		return false
	}
	return o.Type == Number || o.Type == Integer && number == math.Trunc(number)
}

func suggestion(word string, known []string) string {
	if nearest, ok := text.Nearest(word, known); ok {
		return fmt.Sprintf("; did you mean %s?", nearest)
	}
	return ""
}
