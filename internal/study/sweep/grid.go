package sweep

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Axis is a parameter and the values that it takes, each written as in a .game file.
type Axis struct {
	Name   string
	Values []string
}

// ParseAxis reads name=item,item,… where an item is a value, or a range from:to or from:to:step.
func ParseAxis(text string) (Axis, error) {
	name, list, found := strings.Cut(text, "=")
	axis := Axis{Name: strings.TrimSpace(name)}
	if !found || axis.Name == "" {
		return Axis{}, errors.New("write a name and its values, as in n=10,50,200 or gamma=0:1:0.1")
	}
	seen := map[string]bool{}
	for _, item := range splitList(list) {
		values, err := expand(strings.TrimSpace(item))
		if err != nil {
			return Axis{}, err
		}
		for _, value := range values {
			if seen[value] {
				return Axis{}, fmt.Errorf("the value %s comes twice", value)
			}
			seen[value] = true
		}
		if axis.Values = append(axis.Values, values...); len(axis.Values) > maxRuns {
			return Axis{}, fmt.Errorf("there are more than %d values", maxRuns)
		}
	}
	return axis, nil
}

// splitList cuts at the commas that are outside brackets and quotes, so a value may be [1, 2] or ring(n, 2).
func splitList(list string) (items []string) {
	depth, from, quoted := 0, 0, false
	for at, r := range list {
		switch {
		case r == '"':
			quoted = !quoted
		case quoted:
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == ',' && depth == 0:
			items, from = append(items, list[from:at]), at+1
		}
	}
	return append(items, list[from:])
}

// pathLike is text whose colon makes no range: a quoted one, or a path with a drive letter.
var pathLike = regexp.MustCompile(`^[A-Za-z]:[\\/]|"`)

func expand(item string) ([]string, error) {
	switch {
	case item == "":
		return nil, errors.New("a value is missing")
	case !strings.Contains(item, ":") || pathLike.MatchString(item):
		return []string{item}, nil
	}
	parts := strings.Split(item, ":")
	if len(parts) == 2 {
		parts = append(parts, "1")
	}
	if len(parts) != 3 {
		return nil, fmt.Errorf("%s is not a range: write from:to:step", item)
	}
	var numbers [3]*big.Rat
	for k, part := range parts {
		if numbers[k] = rational(part); numbers[k] == nil {
			return nil, fmt.Errorf("in the range %s, %q is not a number", item, part)
		}
	}
	values, err := steps(numbers[0], numbers[1], numbers[2])
	if err != nil {
		return nil, fmt.Errorf("the range %s %w", item, err)
	}
	return values, nil
}

// rational reads a decimal or a fraction of two, exactly. It returns nil for anything else.
func rational(text string) *big.Rat {
	if above, below, isFraction := strings.Cut(text, "/"); isFraction {
		numerator, denominator := rational(above), rational(below)
		if numerator == nil || denominator == nil || denominator.Sign() == 0 || strings.Contains(below, "/") {
			return nil
		}
		return numerator.Quo(numerator, denominator)
	}
	if text = strings.TrimSpace(text); !isNumber(text) {
		return nil
	}
	value, _ := new(big.Rat).SetString(text)
	return value
}

// steps counts in exact fractions, so 0:1:0.1 holds 0.3 and ends on 1.
func steps(from, to, step *big.Rat) ([]string, error) {
	if step.Sign() == 0 {
		return nil, errors.New("has a step of 0")
	}
	span := new(big.Rat).Sub(to, from)
	span.Quo(span, step)
	switch {
	case span.Sign() < 0:
		return nil, errors.New("steps away from its end; the order is from:to:step")
	case span.Sign() > 0 && span.Cmp(big.NewRat(1, 1)) < 0:
		return nil, errors.New("has a step longer than itself; the order is from:to:step")
	case span.Cmp(big.NewRat(maxRuns, 1)) >= 0:
		return nil, fmt.Errorf("has more than %d values", maxRuns)
	}
	values := make([]string, new(big.Int).Quo(span.Num(), span.Denom()).Int64()+1)
	at := new(big.Rat).Set(from)
	for k := range values {
		value, _ := at.Float64()
		values[k] = text.Exact(value)
		at.Add(at, step)
	}
	return values, nil
}

// valuesAt returns one point of the grid. The last axis changes fastest.
func valuesAt(axes []Axis, point int) []string {
	values := make([]string, len(axes))
	for k := len(axes) - 1; k >= 0; k-- {
		size := len(axes[k].Values)
		values[k], point = axes[k].Values[point%size], point/size
	}
	return values
}
