package interp

import "github.com/alphagame/alphagame/dsl"

// refuseUnsupported reports the first statement that the language has and the compiler gives no meaning.
func refuseUnsupported(file *dsl.File) error {
	for _, statement := range file.Statements {
		var what string
		var used bool
		switch s := statement.(type) {
		case *dsl.Definition:
			what, used = "a family that uses its own entries", s.Recursive
		case *dsl.Player:
			what, used = "a player with several actions", len(s.Actions) > 1
		case *dsl.Action:
			what, used = "an action with several indices or a filter", len(s.Domain) > 1 || s.Filter != nil
		case *dsl.Utility:
			what, used = "cost", s.Cost
		case *dsl.Constraint:
			what, used = "a constraint", true
		}
		if used {
			return dsl.Diagnostics{{Source: file.Source, Span: statement.Where(), Message: what + " is not supported yet"}}
		}
	}
	return nil
}
