package cli

// reportCommands holds report and plot.
type reportCommands struct{}
