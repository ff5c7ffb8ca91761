package present

import (
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/interp/network"
)

// Network is a network with its figures.
type Network struct {
	interp.Network
	network.Summary
}

// Networks is those of one file.
type Networks struct {
	File string
	All  []Network
}

// Compose implements document.Document.
func (f Networks) Compose(page *document.Page) {
	if len(f.All) == 0 {
		page.Say("%s declares no network.", f.File)
	}
	for _, n := range f.All {
		page.Break()
		n.write(page)
	}
}

// Data has the keys of the first network, and every network under "networks".
func (f Networks) Data() document.Object {
	var all []document.Object
	var first document.Object
	for _, n := range f.All {
		all = append(all, n.json())
	}
	if len(f.All) > 0 {
		first = f.All[0].json()
	}
	return append(first, document.Object{{"networks", all}}...)
}

func (n Network) json() document.Object {
	var least []document.Object
	for _, node := range n.LeastReciprocal {
		least = append(least, document.Object{{"node", node.Label}, {"asymmetry", node.Asymmetry}})
	}
	return document.Object{
		{"name", n.Name}, {"notes", n.Notes}, {"nodes", n.Nodes}, {"arcs", n.Arcs},
		{"loops", n.Loops}, {"isolated", n.Isolated}, {"negative", n.Negative},
		{"asymmetry", n.Asymmetry}, {"norm_inf", n.NormInf}, {"norm_2", n.Norm2}, {"norm_2_converged", n.Norm2Converged},
		{"least_reciprocal", least},
	}
}

func (n Network) write(page *document.Page) {
	shape := "not symmetric"
	if n.Asymmetry == 0 {
		shape = "symmetric"
	}
	page.Headline("%s: %s and %s, %s.", n.Name, text.Count(n.Nodes, "node"), text.Count(n.Arcs, "arc"), shape)
	if len(n.Notes) > 0 {
		page.Say("Read as: %s.", strings.Join(n.Notes, "; "))
	}
	norm2 := text.Number(n.Norm2)
	if !n.Norm2Converged {
		norm2 = "at least " + text.Lower(n.Norm2)
	}
	page.Break()
	rows := [][]string{
		{"asymmetry", text.Number(n.Asymmetry), "‖G − Gᵀ‖∞, the most that one node's ties are not returned"},
		{"norm_inf", text.Number(n.NormInf), "‖G‖∞, the largest absolute row sum"},
		{"norm_2", norm2, "‖G‖₂, the largest singular value"},
	}
	page.Table(nil, rows...)
	page.Break()
	var least, oddities []string
	for _, node := range n.LeastReciprocal {
		least = append(least, unbroken(text.Label(node.Label), "("+text.Number(node.Asymmetry)+")"))
	}
	if least != nil {
		page.Say("Least reciprocal nodes: %s.", strings.Join(least, ", "))
	}
	for _, odd := range []struct {
		count int
		noun  string
	}{{n.Loops, "self-loop"}, {n.Isolated, "isolated node"}, {n.Negative, "negative arc"}} {
		if odd.count > 0 {
			oddities = append(oddities, text.Count(odd.count, odd.noun))
		}
	}
	if oddities != nil {
		page.Say("It has %s.", text.List(oddities))
	}
}
