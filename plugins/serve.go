package plugins

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// builtinVariable names the built-in solver that a host wants its own program to serve.
const builtinVariable = "ALPHAGAME_PLUGIN_BUILTIN"

// Serve makes this program a plugin that offers the solver, and returns when the host has finished with it.
// Call it from main, before printing anything on standard output. If no host started the program,
// Serve says how to use it and exits.
//
// The solver's Solve may be called many times, one after another. It must leave standard input alone.
func Serve(solver solvers.Solver) {
	if os.Getenv(cookieVariable) != cookie {
		fmt.Fprintf(os.Stderr, "This is %s, a solver for alphagame. Run it with:\n\n\talphagame solve FILE --solver %s\n",
			solver.Describe().Name, os.Args[0])
		os.Exit(2)
	}
	serve(&server{solver: solver, readGame: readGame, stdout: os.Stdout, stderr: os.Stderr})
}

// ServeBuiltin returns at once, unless [Start] started this program to be a built-in solver.
// Then it serves that solver and exits.
func ServeBuiltin() {
	name := os.Getenv(builtinVariable)
	if name == "" {
		return
	}
	solver := builtinSolver(name)
	if solver == nil {
		fmt.Fprintf(os.Stderr, "there is no built-in solver %q\n", name)
		os.Exit(2)
	}
	Serve(solver)
	os.Exit(0)
}

// serve runs the service until standard input closes, which it does when the host is done or dead.
func serve(solver wire.SolverServer) {
	secret := token(os.Getenv(tokenVariable))
	done := make(chan struct{}, 2)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		done <- struct{}{}
	}()
	go func() {
		goplugin.Serve(&goplugin.ServeConfig{
			HandshakeConfig: handshake(),
			Plugins:         goplugin.PluginSet{serviceName: service{server: solver}},
			Logger:          hclog.New(&hclog.LoggerOptions{Level: hclog.Error, DisableTime: true}),
			GRPCServer:      func(options []grpc.ServerOption) *grpc.Server { return newGRPCServer(secret, options) },
		})
		done <- struct{}{}
	}()
	<-done
}

func newGRPCServer(secret token, options []grpc.ServerOption) *grpc.Server {
	return grpc.NewServer(append(options,
		grpc.MaxRecvMsgSize(largestMessage),
		grpc.InitialWindowSize(windowSize), grpc.InitialConnWindowSize(windowSize),
		grpc.ReadBufferSize(bufferSize), grpc.WriteBufferSize(bufferSize),
		grpc.UnaryInterceptor(secret.guardCall), grpc.StreamInterceptor(secret.guardStream))...)
}

// server offers a solvers.Solver as the protocol's service.
type server struct {
	wire.UnimplementedSolverServer
	solver         solvers.Solver
	readGame       gameReader
	stdout, stderr *os.File
	restoreOutput  sync.Once
	used           atomic.Bool
}

func (s *server) Describe(context.Context, *wire.DescribeRequest) (*wire.Description, error) {
	// go-plugin reroutes output through gRPC, which loses the last lines before a crash.
	s.restoreOutput.Do(func() { os.Stdout, os.Stderr = s.stdout, s.stderr })
	return encodeInfo(s.solver.Describe()), nil
}

func (s *server) Solve(stream wire.Solver_SolveServer) (err error) {
	// Ending the call in good order lets the progress already sent reach the host.
	defer func() {
		if value := recover(); value != nil {
			fmt.Fprintf(s.stderr, "panic: %v\n\n%s", value, panicSite(debug.Stack()))
			err = status.Errorf(codes.Aborted, "panic: %v", value)
		}
	}()
	early := earlyReports
	if s.used.Swap(true) {
		early = 1
	}
	if err := runJob(stream, s.solver, s.readGame, early); err != nil {
		return status.Error(codes.Aborted, err.Error())
	}
	return nil
}
