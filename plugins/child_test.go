package plugins

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/alphagame/alphagame/solvers"
)

// The test binary plays every plugin: under the name alphagame-solver-ROLE it takes that role.
func TestMain(m *testing.M) {
	ServeBuiltin()
	if name := filepath.Base(os.Args[0]); strings.HasPrefix(name, programPrefix) {
		play(solverName(name))
		return
	}
	if err := errors.Join(
		os.Setenv("GORACE", os.Getenv("GORACE")+" atexit_sleep_ms=0"), // or every plugin would stay a second longer
		os.Setenv(hangVariable, "5m"),                                 // so that a loaded machine does not look like a hang
	); err != nil {
		panic(err)
	}
	m.Run()
}

func play(role string) {
	switch role {
	case "host":
		playHost()
	case "chatty":
		fmt.Println("hello, world")
		Serve(actor("good"))
	case "future":
		fmt.Println("1|2|unix|nowhere|grpc")
		time.Sleep(time.Hour)
	case "certified":
		fmt.Println("1|1|unix|nowhere|grpc|" + certificate())
		time.Sleep(time.Hour)
	case "bare":
		serveBare()
	case "unreachable":
		fmt.Printf("1|1|unix|%s/none|grpc\n", os.Getenv("PLUGIN_UNIX_SOCKET_DIR"))
		time.Sleep(time.Hour)
	case "endless-line":
		fmt.Print(strings.Repeat("x", 1<<20))
		time.Sleep(time.Hour)
	case "mute":
		time.Sleep(time.Hour)
	case "stillborn":
		fmt.Fprintln(os.Stderr, "no licence")
		os.Exit(7)
	case "idle":
	case "misdescribed":
		Serve(misdescribed{})
	case "raw":
		serve(rawServer{})
	case "ring-reader":
		serve(&server{solver: actor("good"), readGame: readRing, stdout: os.Stdout, stderr: os.Stderr})
	default:
		Serve(actor(role))
	}
}

// playHost prints the process number of a plugin that is busy solving, and waits to be killed.
func playHost() {
	client, err := Start(context.Background(), Plugin{Name: "deaf", Path: os.Args[1]}, Config{})
	if err != nil {
		panic(err)
	}
	problem := ringProblem(2)
	problem.Options["act"] = "asleep" // for the Python actor
	problem.Report = func(int, []float64) { fmt.Println(client.process.ID()) }
	_, err = client.Solve(context.Background(), problem)
	panic(err)
}

// actor is a solver that reports the profile lastGood as iteration 3, then does what its name says.
type actor string

const lastGood = 0.125

func (a actor) Describe() solvers.Info {
	return solvers.Info{
		Name: string(a), Version: "1.2", Summary: "plays a part", Target: solvers.TargetTwiceAlpha,
		Options: []solvers.Option{{Name: "step", Type: solvers.Integer, Default: "1", Words: []string{"theorem"}, Help: "a help"}},
	}
}

func (a actor) Solve(ctx context.Context, p solvers.Problem) (solvers.Result, error) {
	x := p.Start
	if a == "good" {
		return iterate(p), nil
	}
	for i := range x {
		x[i] = lastGood
	}
	fmt.Fprintln(os.Stderr, "about to be", a)
	p.Report(3, x)
	switch a {
	case "echo":
		fmt.Println(p.Options, p.Seed, p.Alpha, p.Tolerance, *p.Theorem, p.Game.Owners(), runtime.GOMAXPROCS(0))
	case "survey":
		fmt.Print(survey(p.Game))
	case "panicking":
		x[2] = 0
	case "exiting":
		p.Game.Scale(x) // once this is answered, the report has arrived
		os.Exit(5)
	case "overflowing":
		p.Game.Scale(x)
		debug.SetMaxStack(1 << 20)
		recurse(0)
	case "refusing":
		return solvers.Result{}, errors.New("this game is not monotone")
	case "asleep":
		time.Sleep(time.Hour)
	case "deaf":
		spin(time.Hour)
	case "waiting":
		for {
			time.Sleep(10 * time.Millisecond)
			p.Report(3, x)
		}
	case "obedient":
		<-ctx.Done()
		p.Game.Gradient(make([]float64, len(x)), x)
		return solvers.Result{Profile: x, Status: solvers.Cancelled, Iterations: 3}, nil
	case "sulking":
		<-ctx.Done()
		return solvers.Result{}, ctx.Err()
	case "unprepared":
		p.Game.Gradient(nil, x)
	case "flooding":
		for line := strings.Repeat("flood ", 1000); ; {
			fmt.Println(line)
		}
	case "nan":
		x[1] = math.NaN()
		p.Report(4, x)
	case "outside":
		x[1] = 1.5
		p.Report(4, x)
	case "short":
		x = x[1:]
	case "short-report":
		p.Report(4, x[1:])
	case "curious":
		p.Game.Scale([]float64{0, -1})
	case "parent":
		child := exec.Command("sleep", "3600")
		child.Stderr = os.Stderr
		if err := child.Start(); err != nil {
			return solvers.Result{}, err
		}
		return solvers.Result{Profile: x, Iterations: child.Process.Pid}, nil
	}
	return solvers.Result{Profile: x, Status: solvers.Converged}, nil
}

// misdescribed has an option whose default is not of its type.
type misdescribed struct{ actor }

func (misdescribed) Describe() solvers.Info {
	return solvers.Info{Options: []solvers.Option{{Name: "rule", Default: "armijo"}}}
}

func recurse(depth int) {
	if depth >= 0 {
		recurse(depth + 1)
	}
}

func spin(d time.Duration) {
	for end := time.Now().Add(d); time.Now().Before(end); {
		runtime.Gosched()
	}
}

// iterate makes as many rounds of simultaneous best responses as the option "rounds" says.
func iterate(p solvers.Problem) solvers.Result {
	x, next, gains := p.Start, make([]float64, len(p.Start)), make([]float64, len(p.Start))
	rounds := p.Options.Integer("rounds", 60)
	p.Report(0, x)
	for round := 1; round <= rounds; round++ {
		p.Game.BestResponses(next, gains, x)
		x, next = next, x
		p.Report(round, x)
	}
	return solvers.Result{Profile: x, Status: solvers.Converged, Iterations: rounds}
}

// survey prints the result of every method of a game of three actions.
func survey(g solvers.Game) string {
	var text strings.Builder
	x, y, v := []float64{0.1, 0.2, 0.7}, []float64{0, 1, 0.5}, []float64{3, -5, 11}
	dst, gains := make([]float64, 3), make([]float64, 3)
	atX, atY := g.Jacobian(x), g.Jacobian(y)
	for _, a := range [][]float64{x, y} {
		for _, method := range []func(dst, a []float64){g.Utilities, g.Gradient, g.PotentialGradient} {
			method(dst, a)
			fmt.Fprintln(&text, dst)
		}
		g.BestResponses(dst, gains, a)
		fmt.Fprintln(&text, dst, gains, g.Potential(a), g.Scale(a))
	}
	atX.Mul(dst, v)
	atY.MulTransposed(gains, v)
	fmt.Fprintln(&text, dst, gains, atX.Diagonal(), atY.Diagonal())
	walk := g.Walk(x)
	for _, value := range []float64{0.3, 0.9} {
		walk.Move(1, value)
		response, gain := walk.BestResponse(0)
		fmt.Fprintln(&text, walk.Profile(), response, gain)
	}
	lower, upper := g.Bounds()
	fmt.Fprintln(&text, lower, upper, x)
	return text.String()
}

// patient gives a cancelled plugin time to answer on a loaded machine.
var patient = Config{CancelTimeout: 5 * time.Minute}

// cast puts the test binary in a folder, under the name of a role.
func cast(t testing.TB, folder, role string) Plugin {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(folder, programPrefix+role+filepath.Ext(strings.TrimSuffix(self, ".test")))
	if err := os.Symlink(self, path); err != nil {
		t.Skipf("cannot link to the test binary: %v", err)
	}
	return Plugin{Name: role, Path: path}
}

func startRole(t testing.TB, role string, config Config) *Client {
	t.Helper()
	return startPatiently(t, cast(t, t.TempDir(), role), config)
}

// startPatiently applies the waits of config only once the plugin has started.
func startPatiently(t testing.TB, plugin Plugin, config Config) *Client {
	t.Helper()
	config, err := config.withDefaults()
	if err != nil {
		t.Fatal(err)
	}
	client := start(t, plugin, Config{Output: config.Output})
	client.config = config
	return client
}

func start(t testing.TB, plugin Plugin, config Config) *Client {
	t.Helper()
	client, err := Start(t.Context(), plugin, config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(client.Close)
	return client
}

func ringProblem(n int) solvers.Problem {
	return solvers.Problem{Game: newRing(n), Start: make([]float64, n), Options: solvers.Options{}, Tolerance: 1e-9, Report: func(int, []float64) {}}
}

func solve(t testing.TB, solver solvers.Solver, p solvers.Problem) solvers.Result {
	t.Helper()
	result, err := solver.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func wantFailure(t *testing.T, err error, cause string) Failure {
	t.Helper()
	failure, ok := errors.AsType[*Failure](err)
	if !ok || !strings.Contains(failure.Cause, cause) {
		t.Fatalf("got error %v, want a failure with %q", err, cause)
	}
	return *failure
}
