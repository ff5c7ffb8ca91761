// Package plugins runs solvers as processes of their own, over gRPC.
//
// # Writing a solver
//
// Implement [solvers.Solver] and call [Serve] from main. Name the program alphagame-solver-NAME.
// The guide is docs/writing-a-solver.md, and the protocol is alphagame_solver.proto.
//
// # Running solvers
//
// A host calls [ServeBuiltin] first thing in main (and in TestMain), because it runs the built-in solvers
// by starting itself again. Then:
//
//	plugin, err := plugins.Find("newton")
//	…
//	client, err := plugins.Start(ctx, plugin, plugins.Config{})
//	…
//	defer client.Close()
//	outcome, err := solvers.Run(ctx, game, client, solvers.Settings{})
//
// Whatever a plugin does wrong is a [*Failure]. Its result is a profile inside the box and no more:
// [solvers.Run] proves whether that is an equilibrium.
//
// A plugin does not see the terminal's Ctrl-C. The host cancels the context, and Solve returns the best
// profile so far. If the host dies, the plugin ends too, and on Unix so do its children.
package plugins
