package network

// readAdjacencyList reads NetworkX's adjacency list: on each line a node, then those it points to.
func readAdjacencyList(r *reader) (fileNodes, error) {
	r.Notef("every weight is 1")
	err := r.eachLine(func(labels [][]byte, line int) error {
		from := r.index.number(labels[0], line)
		for _, label := range labels[1:] {
			if err := r.link(from, r.index.number(label, line), 1, false, line); err != nil {
				return err
			}
		}
		if r.index.size() > MaxNodes {
			return r.tooManyNodes(line)
		}
		return nil
	})
	if err == nil && r.index.find(nil) >= 0 {
		err = r.Errorf(int(r.index.lines[r.index.find(nil)]), "a label is empty")
	}
	return r.indexedNodes(), err
}
