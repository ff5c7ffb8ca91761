package plugins

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// Client is a running plugin. It is a [solvers.Solver] that serves any number of solves, one at a time.
// After a [Failure] it is closed, and every later solve fails too.
type Client struct {
	name   string
	config Config
	info   solvers.Info
	// A client has a guest, a solver in this process, or else the next three.
	guest     *Guest
	inProcess solvers.Solver
	process   *process
	plugin    *goplugin.Client
	service   wire.SolverClient
	solving   sync.Mutex
	closing   sync.Once
	ticks     <-chan time.Time // of the watch on hanging, where a test is its clock
}

var _ solvers.Solver = (*Client)(nil)

// Start runs a plugin, with the caller's GOMAXPROCS, and asks it to describe itself. The caller must close the client.
// ctx covers only the start. If it ends first its error is returned; any fault of the plugin's is a [*Failure].
func Start(ctx context.Context, plugin Plugin, config Config) (*Client, error) {
	config, err := config.withDefaults()
	if err != nil {
		return nil, err
	}
	if plugin.isGuest() {
		return startGuest(ctx, plugin, config)
	}
	if solver := builtinSolver(plugin.Name); config.InProcess && plugin.Path == "" && solver != nil {
		return &Client{name: plugin.Name, config: config, info: solver.Describe(), inProcess: solver}, nil
	}
	path, environment, err := command(plugin)
	if err != nil {
		return nil, err
	}
	c := &Client{name: plugin.Name, config: config, process: newProcess(path, config.Output)}
	defer context.AfterFunc(ctx, func() { c.process.fail(errors.New("was interrupted")) })()
	defer time.AfterFunc(config.HangTimeout, func() {
		c.process.fail(fmt.Errorf("hung: it did not start serving within %v (%s sets this limit)", config.HangTimeout, hangVariable))
	}).Stop()

	var failure error
	if err := c.connect(environment); err != nil {
		failure = c.failure(err)
	}
	if c.process.endedWithHost(ctx) || ctx.Err() != nil {
		c.Close()
		return nil, ctx.Err()
	}
	if failure != nil {
		return nil, failure
	}
	c.process.join(ctx)
	return c, nil
}

func command(plugin Plugin) (path string, environment []string, err error) {
	// Without this check, a host that forgot the call would start copies of itself without end.
	if os.Getenv(builtinVariable) != "" {
		return "", nil, errors.New("a program that starts built-in solvers must call plugins.ServeBuiltin first")
	}
	environment = append(slices.DeleteFunc(os.Environ(), setsTransport), "GOMAXPROCS="+strconv.Itoa(runtime.GOMAXPROCS(0)))
	if plugin.Path != "" {
		return plugin.Path, environment, nil
	}
	if builtinSolver(plugin.Name) == nil {
		return "", nil, fmt.Errorf("there is no built-in solver %q", plugin.Name)
	}
	if path, err = os.Executable(); err != nil {
		return "", nil, fmt.Errorf("finding this program, to run solver %s: %w", plugin.Name, err)
	}
	return path, append(environment, builtinVariable+"="+plugin.Name), nil
}

// setsTransport picks out the variables that another go-plugin host may have left in the environment, and that
// would make a plugin serve in a way that this host does not expect. go-plugin overwrites its other variables.
func setsTransport(variable string) bool {
	name, _, _ := strings.Cut(variable, "=")
	return slices.Contains([]string{"PLUGIN_CLIENT_CERT", "PLUGIN_MULTIPLEX_GRPC", goplugin.EnvUnixSocketGroup}, name)
}

func (c *Client) connect(environment []string) error {
	// The socket is needed only to connect. Removing it then leaves nothing behind, however the host ends.
	var socketFolder string
	defer func() { _ = os.RemoveAll(socketFolder) }()

	secret := token(rand.Text())
	c.plugin = goplugin.NewClient(&goplugin.ClientConfig{
		HandshakeConfig:  handshake(),
		Plugins:          goplugin.PluginSet{serviceName: service{}},
		AllowedProtocols: []goplugin.Protocol{goplugin.ProtocolGRPC},
		Logger:           hclog.NewNullLogger(),
		StartTimeout:     c.config.HangTimeout + time.Second, // Start's own timer comes first
		SyncStdout:       c.process.output,
		SyncStderr:       c.process.output,
		SkipHostEnv:      true,
		UnixSocketConfig: &goplugin.UnixSocketConfig{TempDir: socketParent()},
		RunnerFunc: func(_ hclog.Logger, spec *exec.Cmd, privateFolder string) (runner.Runner, error) {
			socketFolder = privateFolder
			c.process.cmd.Env = slices.Concat(environment, spec.Env, []string{tokenVariable + "=" + string(secret)})
			return c.process, nil
		},
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithPerRPCCredentials(secret),
			grpc.WithIdleTimeout(0), // there is no socket to dial again
			grpc.WithInitialWindowSize(windowSize), grpc.WithInitialConnWindowSize(windowSize),
			grpc.WithReadBufferSize(bufferSize), grpc.WithWriteBufferSize(bufferSize),
		},
	})
	connection, err := c.plugin.Client()
	if err != nil {
		return lostError{err}
	}
	dispensed, err := connection.Dispense(serviceName)
	if err != nil {
		return err
	}
	c.service = dispensed.(wire.SolverClient)
	description, err := c.service.Describe(c.process.alive, &wire.DescribeRequest{})
	if err != nil {
		return callError(err)
	}
	// The file's name comes first, since it is what the user types, and it tells two builds of one solver apart.
	if description.Name == "" || strings.HasPrefix(filepath.Base(c.process.Name()), programPrefix) {
		description.Name = c.name
	}
	c.info, err = decodeInfo(description)
	return err
}

// Describe returns what the plugin said of itself when it started.
func (c *Client) Describe() solvers.Info { return c.info }

// Solve has the plugin solve a problem. The result's profile lies inside the box. When ctx ends, the plugin
// is asked for its best profile so far. The error is a [*Failure], unless the problem itself is at fault.
// If a signal ends the plugin, and ctx ends within two seconds, the result is the last reported profile,
// with the status Cancelled, and the client is closed.
//
// If p.Game is an [io.WriterTo], the plugin may fetch it and evaluate it itself. Otherwise it puts
// questions to p.Game. The game and p.Report, which may be nil, are called only on the caller's goroutine.
// p.Start is not changed.
func (c *Client) Solve(ctx context.Context, p solvers.Problem) (solvers.Result, error) {
	if p.Game == nil {
		return solvers.Result{}, errors.New("the problem has no game")
	}
	if err := checkProfile(p.Game, p.Start); err != nil {
		return solvers.Result{}, fmt.Errorf("the start is a profile with %w", err)
	}
	c.solving.Lock()
	defer c.solving.Unlock()
	if ctx.Err() != nil {
		return solvers.Result{Profile: slices.Clone(p.Start), Status: solvers.Cancelled}, nil
	}
	if c.inProcess != nil {
		return c.solveInProcess(ctx, p)
	}
	s := newSession(c, p)
	if c.guest != nil {
		return c.guest.solve(ctx, s)
	}
	result, err := s.run(ctx)
	if err == nil {
		return result, nil
	}
	if errors.Is(context.Cause(c.process.alive), errDismissed) {
		return solvers.Result{Profile: slices.Clone(s.lastProfile), Iterations: s.lastIteration, Status: solvers.Cancelled}, nil
	}
	failure := c.failure(err)
	failure.Profile, failure.Iterations = slices.Clone(s.lastProfile), s.lastIteration
	if c.process.endedWithHost(ctx) {
		return solvers.Result{Profile: failure.Profile, Iterations: failure.Iterations, Status: solvers.Cancelled}, nil
	}
	return solvers.Result{}, failure
}

// Close ends the plugin and its children, and returns when it has gone. It may be called again, and during a solve.
func (c *Client) Close() {
	if c.process == nil {
		return
	}
	c.closing.Do(func() {
		c.process.stop()
		c.plugin.Kill() // with the process gone, this only frees the connection
	})
}

// failure closes the client, and describes the earliest fault: the given one, unless the process knows of another.
func (c *Client) failure(cause error) *Failure {
	if errors.As(cause, &lostError{}) {
		awaitEnd(c.process.alive, crashWait) // a crash explains more than the broken connection that comes first
	}
	c.process.fail(cause)
	c.Close()
	return &Failure{Solver: c.name, Cause: oneLine(context.Cause(c.process.alive).Error()), Stderr: c.process.output.tail()}
}

// lostError is a fault of the connection.
type lostError struct{ err error }

func (e lostError) Error() string { return "cannot be reached: " + status.Convert(e.err).Message() }

func callError(err error) error {
	switch status.Code(err) {
	case codes.Unavailable, codes.Canceled:
		return lostError{err}
	default:
		return errors.New("failed: " + status.Convert(err).Message())
	}
}
