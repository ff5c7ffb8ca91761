package present

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/examples"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
)

// Examples is the list of example games.
type Examples []examples.Example

// Compose implements document.Document.
func (list Examples) Compose(page *document.Page) {
	var rows [][]string
	for _, example := range list {
		if !strings.HasPrefix(example.Name, "paper/") {
			rows = append(rows, []string{example.Name, example.Summary})
		}
	}
	page.Table(nil, append(rows, []string{"paper", "The games behind the tables and figures of Rokade et al."})...)
	page.Break()
	page.Say("alphagame examples NAME writes one into the working folder. A good first one is partners.")
}

// Data implements document.Document.
func (list Examples) Data() document.Object {
	var all []document.Object
	for _, example := range list {
		all = append(all, document.Object{{"name", example.Name}, {"summary", example.Summary}})
	}
	return document.Object{{"examples", all}}
}

// Written is the paths of examples that were written out.
type Written []string

// Compose implements document.Document.
func (paths Written) Compose(page *document.Page) {
	if len(paths) > mostListed {
		page.Say("Wrote %s, such as %s.", text.Count(len(paths), "file"), paths[0])
	} else {
		page.Say("Wrote %s.", text.List(paths))
	}
	if first := slices.IndexFunc(paths, func(path string) bool { return filepath.Ext(path) == ".game" }); first >= 0 {
		page.Break()
		page.Add(document.Code("Next:  alphagame alpha " + paths[first] + "\n       alphagame solve " + paths[first]))
	}
}

// Data implements document.Document.
func (paths Written) Data() document.Object { return document.Object{{"files", []string(paths)}} }
