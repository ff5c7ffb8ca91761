package network

import (
	"cmp"
	"regexp"
	"sync"
)

// konectHeader matches the first line of KONECT's files, such as "% sym unweighted".
var konectHeader = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*%[ \t]*(sym|asym|bip)([ \t]+\w+)?[ \t]*\n`) })

func isKONECT(head []byte) bool { return konectHeader().Match(head) }

// readKONECT reads an edge list whose columns are the ends, the weight and a time.
func readKONECT(r *reader) (fileNodes, error) {
	const longestHeader = 100
	header := konectHeader().FindSubmatch(r.Text().Peek(longestHeader))
	switch {
	case header == nil:
		return fileNodes{}, cmp.Or(r.Text().Err(), r.Errorf(1, `a KONECT file starts with a line such as "%% sym unweighted"`))
	case string(header[1]) == "bip":
		return fileNodes{}, r.Errorf(1, `the network is bipartite, and numbers each side from 1, so that the same number is two nodes; `+
			`give the sides different labels, or set the option format to "edgelist" for an arc from each row's first number to its second`)
	}
	r.directionStated, r.allUndirected = true, string(header[1]) == "sym"
	r.options.Source, r.options.Target, r.options.Header, r.options.Comments = "1", "2", new(false), new(true)
	t, err := r.openTable()
	if err != nil {
		return fileNodes{}, err
	}
	if r.options.Weight == "" && t.Whole().Width > 2 {
		r.options.Weight = "3"
	}
	return r.readEdges(t)
}
