package interp

// environment holds the indices in force while constants are evaluated.
type environment struct {
	bindings [maxLevels]binding
	active   uint64 // the levels that an error should mention
	clock    int
}

type binding struct {
	name  string
	value value
	stamp int // new for each assignment, so that a cached value can tell that it is stale
}

// closedStamp is the stamp of a cached value that holds no index.
const closedStamp = -1

// assign gives an index a value. Any index of a higher level must be assigned afresh after it.
func (e *environment) assign(level int, name string, v value) {
	e.clock++
	e.bindings[level], e.active = binding{name, v, e.clock}, e.active|1<<level
}

func (e *environment) stampOf(n *node) int {
	if n.free == 0 {
		return closedStamp
	}
	return e.bindings[n.innermost()].stamp
}

func (e *environment) describeIndices() (described []string) {
	for level, b := range e.bindings {
		if e.active&(1<<level) != 0 && b.name != "" {
			described = append(described, b.name+" = "+b.value.String())
		}
	}
	return described
}
