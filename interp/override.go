package interp

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
)

// override writes new values into the text of a file and parses it again, so that they are checked like
// any others, and messages show the line as it was run.
func override(file *dsl.File, values map[string]string) (*dsl.File, error) {
	if len(values) == 0 {
		return file, nil
	}
	var known []string
	var faults dsl.Diagnostics
	text := file.Source.Text
	for _, statement := range slices.Backward(file.Statements) {
		d, defines := statement.(*dsl.Definition)
		if !defines || d.Symbol.Kind == dsl.KindLet {
			continue
		}
		known = append(known, d.Symbol.Name)
		value, given := values[d.Symbol.Name]
		if !given {
			continue
		}
		if _, isText := d.Value.(*dsl.Text); isText && !strings.HasPrefix(value, `"`) {
			value = `"` + strings.ReplaceAll(value, `\`, "/") + `"`
		}
		if _, err := dsl.ParseExpr(value); err != nil {
			faults = append(faults, dsl.Diagnostic{
				Message: fmt.Sprintf("cannot set %s to %q, which is not a value", d.Symbol.Name, value),
				Hint:    "write it as in a .game file, such as 0.5, 1/3 or [1, 2, 3]",
			})
		}
		from := valueStart(text, d)
		text = text[:from] + " " + value + strings.Repeat("\n", strings.Count(text[from:d.End], "\n")) + text[d.End:]
	}
	slices.Reverse(known)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !slices.Contains(known, name) {
			faults = append(faults, unknownOverride(file.Source, name, known))
		}
	}
	if len(faults) > 0 {
		return nil, faults
	}
	return dsl.Parse(file.Source.Name, []byte(text))
}

// valueStart returns the offset just after the = of a definition.
func valueStart(text string, d *dsl.Definition) int {
	offset := d.Symbol.End
	if len(d.Domain) > 0 {
		offset = d.Domain[len(d.Domain)-1].End
	}
	for inComment := false; offset < d.End && (inComment || text[offset] != '='); offset++ {
		inComment = text[offset] == '#' || inComment && text[offset] != '\n'
	}
	return min(offset+1, d.End)
}

func unknownOverride(source *dsl.Source, name string, known []string) dsl.Diagnostic {
	d := dsl.Diagnostic{Source: source, Message: fmt.Sprintf("cannot set %s: the game has no parameter of that name", name)}
	if near, found := text.Nearest(name, known); found {
		d.Hint = "did you mean " + near + "?"
	} else if len(known) > 0 {
		d.Hint = "these can be set: " + strings.Join(known, ", ")
	}
	return d
}
