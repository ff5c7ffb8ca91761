package cli

// reportCommands holds report and plot.
type reportCommands struct {
	Report reportCommand `cmd:"" group:"studies" help:"Write one HTML page with α, the assumptions, an equilibrium, welfare and plots."`
	Plot   plotCommand   `cmd:"" group:"studies" help:"Draw a game's mismatch or best responses, or the CSV of a sweep or a trace."`
}
