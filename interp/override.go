package interp

import (
	"encoding/csv"
	"fmt"
	"maps"
	"slices"
	"strconv"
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
	var known, used []string
	var faults dsl.Diagnostics
	text := file.Source.Text
	first, last := map[string]*dsl.Definition{}, map[string]*dsl.Definition{} // a table's entries follow it
	var previous *dsl.Definition
	for _, statement := range file.Statements {
		d, _ := statement.(*dsl.Definition)
		switch {
		case d == nil:
		case first[d.Symbol.Name] == nil:
			first[d.Symbol.Name], last[d.Symbol.Name] = d, d
		case previous == last[d.Symbol.Name] && d.Domain != nil:
			last[d.Symbol.Name] = d
		}
		previous = d
	}
	for _, statement := range slices.Backward(file.Statements) {
		d, defines := statement.(*dsl.Definition)
		if !defines || d.Symbol.Kind == dsl.KindLet {
			continue
		}
		if first[d.Symbol.Name] != d {
			continue // it replaces an entry
		}
		known, used = append(known, d.Symbol.Name), append(used, d.Symbol.Name)
		value, given := values[d.Symbol.Name]
		end := last[d.Symbol.Name].End
		entries := ""
		for _, name := range slices.Sorted(maps.Keys(values)) {
			if table, _, isEntry := strings.Cut(name, "["); isEntry && strings.TrimSpace(table) == d.Symbol.Name {
				line, err := entryStatement(d, name, values[name])
				entries, used, faults = entries+"\n"+line, append(used, name), append(faults, err...)
			}
		}
		text = text[:end] + entries + text[end:]
		if !given {
			continue
		}
		if _, isText := d.Value.(*dsl.Text); isText && value != inMemory && !strings.HasPrefix(value, `"`) {
			value = `"` + strings.ReplaceAll(value, `\`, "/") + `"`
		}
		if _, err := dsl.ParseExpr(value); err != nil {
			faults = append(faults, dsl.Diagnostic{
				Message: fmt.Sprintf("cannot set %s to %q, which is not a value", d.Symbol.Name, value),
				Hint:    "write it as in a .game file, such as 0.5, 1/3 or [1, 2, 3]",
			})
		}
		from := valueStart(text, d)
		if value == inMemory && d.Symbol.Kind == dsl.KindNetwork {
			from, value = d.Symbol.End, "= "+value // it brings its own nodes, in place of a formula's
		}
		text = text[:from] + " " + value + strings.Repeat("\n", strings.Count(text[from:end], "\n")) + text[end:]
	}
	slices.Reverse(known)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !slices.Contains(used, name) {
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

// entryStatement words the setting of one entry, such as b[3] or d[1,north], as a statement. Its labels need no quotes.
func entryStatement(table *dsl.Definition, entry, value string) (string, dsl.Diagnostics) {
	refuse := func(hint, format string, args ...any) (string, dsl.Diagnostics) {
		return "", dsl.Diagnostics{{Message: fmt.Sprintf("cannot set %s: %s", entry, fmt.Sprintf(format, args...)), Hint: hint}}
	}
	name := table.Symbol.Name
	if table.Symbol.Kind != dsl.KindParam || table.Domain == nil {
		return refuse("only a param with indices has entries to set", "%s is not a table", name)
	}
	_, inside, _ := strings.Cut(entry, "[")
	inside, closed := strings.CutSuffix(inside, "]")
	reader := csv.NewReader(strings.NewReader(inside))
	reader.TrimLeadingSpace = true
	labels, err := reader.Read()
	if err != nil || !closed || len(labels) != len(table.Domain) {
		return refuse("put a label that has a comma in quotes", "%s takes %s in square brackets", name, text.Count(len(table.Domain), "label"))
	}
	for k, label := range labels {
		labels[k] = writtenLabel(strings.TrimSpace(label))
	}
	if _, err := dsl.ParseExpr(value); err != nil {
		return refuse("write it as in a .game file, such as 0.5 or 1/3", "%q is not a value", value)
	}
	return fmt.Sprintf("param %s[%s] = %s", name, strings.Join(labels, ", "), value), nil
}

// writtenLabel returns a label as a .game file has it.
func writtenLabel(label string) string {
	if n, err := strconv.ParseInt(label, 10, 32); err == nil && strconv.FormatInt(n, 10) == label {
		return label
	}
	return `"` + label + `"`
}
