package plugins

import "bytes"

// panicSite cuts a stack trace down to the solver's own frames, so that they fit in the tail that the host keeps.
func panicSite(stack []byte) []byte {
	if _, below, found := bytes.Cut(stack, []byte("\npanic(")); found {
		// A frame takes two lines.
		if lines := bytes.SplitAfterN(below, []byte("\n"), 3); len(lines) == 3 {
			stack = lines[2]
		}
	}
	if at := bytes.Index(stack, []byte("/plugins.runJob(")); at >= 0 {
		stack = stack[:bytes.LastIndexByte(stack[:at], '\n')+1]
	}
	return stack
}
