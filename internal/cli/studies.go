package cli

// studyCommands holds sweep and welfare.
type studyCommands struct {
	Welfare welfareCommand `cmd:"" group:"studies" help:"Compare the social optimum with an equilibrium and with the potential's maximiser."`
	Sweep   sweepCommand   `cmd:"" group:"studies" help:"Run a grid of parameters, trials and solvers, with one CSV row for each run."`
}
