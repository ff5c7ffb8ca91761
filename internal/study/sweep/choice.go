package sweep

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/solvers"
)

// Choice is a solver with its own options.
type Choice struct {
	Solver  string // a name or a path
	Options map[string]string
}

// withOptions tells the colon before the options from that of a drive letter.
var withOptions = regexp.MustCompile(`^(.+?):([^:/\\=]*(?:=.*)?)$`)

// ParseChoice reads NAME or NAME:key=value,key=value.
func ParseChoice(text string) (Choice, error) {
	match := withOptions.FindStringSubmatch(text)
	if match == nil {
		return Choice{Solver: text}, nil
	}
	choice := Choice{match[1], map[string]string{}}
	for _, item := range splitList(match[2]) {
		name, value, found := strings.Cut(item, "=")
		if name = strings.TrimSpace(name); !found || name == "" {
			return Choice{}, errors.New("write options as key=value, as in gradient-play:step=0.1,stop=paper")
		}
		if _, repeated := choice.Options[name]; repeated {
			return Choice{}, fmt.Errorf("the option %s comes twice", name)
		}
		choice.Options[name] = strings.TrimSpace(value)
	}
	return choice, nil
}

func offers(info solvers.Info, name string) bool {
	return slices.ContainsFunc(info.Options, func(o solvers.Option) bool { return o.Name == name })
}

// settings returns the options of one solver: the common ones that it offers, then its own.
// Its own may include alpha, which stands for the flag --alpha.
func (c Choice) settings(info solvers.Info, common solvers.Settings) (solvers.Settings, error) {
	s := common
	s.Options = map[string]string{}
	for name, value := range common.Options {
		if offers(info, name) {
			s.Options[name] = value
		}
	}
	maps.Copy(s.Options, c.Options)
	if written, given := s.Options["alpha"]; given && !offers(info, "alpha") {
		alpha, err := strconv.ParseFloat(written, 64)
		if err != nil || alpha < 0 || !text.Finite(alpha) {
			return s, fmt.Errorf("the alpha of solver %s must be a number from 0 up, not %q", info.Name, written)
		}
		s.Alpha = &alpha
		delete(s.Options, "alpha")
	}
	return s, nil
}

// describe writes settings as ParseChoice reads them, but with spaces for commas.
func describe(s solvers.Settings) string {
	var items []string
	if s.Alpha != nil {
		items = append(items, "alpha="+text.Exact(*s.Alpha))
	}
	for _, name := range slices.Sorted(maps.Keys(s.Options)) {
		items = append(items, name+"="+s.Options[name])
	}
	return strings.Join(items, " ")
}
