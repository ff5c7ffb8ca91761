package cli

// studyCommands holds sweep and welfare.
type studyCommands struct{}
