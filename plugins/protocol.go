package plugins

import (
	"context"
	"math"

	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/alphagame/alphagame/plugins/internal/wire"
)

// What host and plugin agree on, besides the messages. The .proto file explains it.
const (
	protocolVersion = 1
	cookieVariable  = "ALPHAGAME_PLUGIN"
	cookie          = "solver"
	tokenVariable   = "ALPHAGAME_PLUGIN_TOKEN"
	tokenKey        = "alphagame-token"
	largestMessage  = math.MaxInt32
	largestAnswers  = 1 << 30
)

// chunkSize leaves room for a message's framing within 1 MiB. gRPC gives anything longer the largest buffer that it
// has used, which is that of the problem, and clears the whole of it each time.
const chunkSize = 1<<20 - 64

// The first chunks fit gRPC's next smaller buffer, since clearing a large one costs more than sending a small game.
const (
	smallChunk  = 32<<10 - 64
	smallChunks = 8
)

// A wide window and large buffers keep a model moving while the other side is busy.
const (
	windowSize = 4 << 20
	bufferSize = 256 << 10
)

func handshake() goplugin.HandshakeConfig {
	return goplugin.HandshakeConfig{ProtocolVersion: protocolVersion, MagicCookieKey: cookieVariable, MagicCookieValue: cookie}
}

const serviceName = "solver"

// service ties the Solver service to go-plugin. The host leaves server nil.
type service struct {
	goplugin.NetRPCUnsupportedPlugin
	server wire.SolverServer
}

func (s service) GRPCServer(_ *goplugin.GRPCBroker, server *grpc.Server) error {
	wire.RegisterSolverServer(server, s.server)
	return nil
}

func (service) GRPCClient(_ context.Context, _ *goplugin.GRPCBroker, connection *grpc.ClientConn) (any, error) {
	return wire.NewSolverClient(connection), nil
}
