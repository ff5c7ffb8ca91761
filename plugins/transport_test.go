package plugins

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// certificate is as go-plugin writes one in a handshake.
func certificate() string {
	public, private, _ := ed25519.GenerateKey(nil)
	encoded, err := x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, public, private)
	if err != nil {
		panic(err)
	}
	return base64.RawStdEncoding.EncodeToString(encoded)
}

// serveBare serves without go-plugin, and prints each call that it does not know.
func serveBare() {
	listener, err := net.Listen("unix", filepath.Join(os.Getenv("PLUGIN_UNIX_SOCKET_DIR"), "bare"))
	if err != nil {
		panic(err)
	}
	stdout := os.Stdout // a solve sets that variable, perhaps while a call is refused
	bare := grpc.NewServer(grpc.UnknownServiceHandler(func(_ any, stream grpc.ServerStream) error {
		method, _ := grpc.MethodFromServerStream(stream)
		_, _ = fmt.Fprintln(stdout, "refused", method)
		return status.Error(codes.Unimplemented, method)
	}))
	wire.RegisterSolverServer(bare, &server{solver: actor("good"), readGame: readGame, stdout: os.Stdout, stderr: os.Stderr})
	go func() { _ = bare.Serve(listener) }()
	_, _ = fmt.Fprintf(stdout, "1|1|unix|%s|grpc\n", listener.Addr())
	_, _ = io.Copy(io.Discard, os.Stdin)
}

func TestPluginMayRefuseGoPluginsOwnCalls(t *testing.T) {
	t.Parallel()
	client := startRole(t, "bare", Config{})
	refused := func(method string) bool { return strings.Contains(client.process.output.tail(), "refused "+method) }
	const attempts = 1000 // the calls are made in the background
	for range attempts {
		done := refused("/plugin.GRPCStdio/StreamStdio") && refused("/plugin.GRPCBroker/StartStream")
		if got := solve(t, client, ringProblem(2)); got.Status != solvers.Converged {
			t.Fatalf("got %v", got)
		}
		if done {
			return
		}
	}
	t.Errorf("the plugin printed %q, want the two calls that the protocol names", client.process.output.tail())
}

func TestInheritedVariablesAreHarmless(t *testing.T) {
	for name, value := range map[string]string{
		"PLUGIN_MULTIPLEX_GRPC": "true", "PLUGIN_CLIENT_CERT": "x", "PLUGIN_UNIX_SOCKET_GROUP": "no such group",
		"PLUGIN_UNIX_SOCKET_DIR": filepath.Join(t.TempDir(), "none"), "PLUGIN_PROTOCOL_VERSIONS": "7", "PLUGIN_MIN_PORT": "x",
	} {
		t.Run(name, func(t *testing.T) {
			t.Setenv(name, value)
			if got := solve(t, startRole(t, "good", Config{}), ringProblem(2)); got.Status != solvers.Converged {
				t.Errorf("got %v", got)
			}
		})
	}
}
