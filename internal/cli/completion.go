package cli

import (
	"fmt"
	"os"
	"strconv"

	"github.com/alecthomas/kong"
	"github.com/posener/complete"
	"github.com/willabides/kongplete"

	"github.com/alphagame/alphagame/examples"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/solvers"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

func (completionCommand) Help() string {
	return `Examples, each for the shell's start-up file:

	eval "$(alphagame completion bash)"
	eval "$(alphagame completion zsh)"
	alphagame completion fish | source`
}

// Each script has the shell run alphagame with the line so far in COMP_LINE.
var completionScripts = map[string]string{
	"bash": "complete -o default -C alphagame alphagame",
	"zsh": `(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
autoload -Uz bashcompinit && bashcompinit
complete -o default -C alphagame alphagame`,
	"fish": `function __alphagame_complete
    set -lx COMP_LINE (commandline -cp)
    alphagame
end
complete -f -c alphagame -a '(__alphagame_complete)'`,
}

func (c *completionCommand) Run(a *app) error {
	if a.JSON {
		a.printJSON(nil, document.Object{{"script", completionScripts[c.Shell]}})
	} else {
		fmt.Fprintln(a.stdout, completionScripts[c.Shell])
	}
	return nil
}

// completeIfAsked answers a shell's request and exits. Flags choose what to offer by their tag "predictor".
func completeIfAsked(parser *kong.Kong) {
	if os.Getenv("COMP_LINE") == "" {
		return
	}
	// Bash counts the cursor's place in characters, and the library in bytes.
	line := []rune(os.Getenv("COMP_LINE"))
	if point, err := strconv.Atoi(os.Getenv("COMP_POINT")); err == nil && point >= 0 && point <= len(line) {
		_ = os.Setenv("COMP_POINT", strconv.Itoa(len(string(line[:point])))) // the name is valid
	}
	var builtin []string // listing the others would start them
	for _, solver := range solvers.Builtin() {
		builtin = append(builtin, solver.Describe().Name)
	}
	games := []string{"paper"}
	for _, example := range examples.List() {
		games = append(games, example.Name)
	}
	kongplete.Complete(parser, kongplete.WithPredictors(map[string]complete.Predictor{
		"game":    complete.PredictFiles("*.game"),
		"file":    complete.PredictFiles("*"),
		"profile": complete.PredictOr(complete.PredictSet("center", "random"), complete.PredictFiles("*")),
		"example": complete.PredictSet(games...),
		"solver":  complete.PredictSet(builtin...),
	}))
}
