package plugins

import (
	"context"
	"crypto/subtle"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// token is a secret that the host shares with one plugin. It keeps other users out on Windows,
// where a plugin listens on a loopback port and not in a private folder.
type token string

func (t token) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{tokenKey: string(t)}, nil
}

func (token) RequireTransportSecurity() bool { return false }

func (t token) check(ctx context.Context) error {
	given := metadata.ValueFromIncomingContext(ctx, tokenKey)
	if len(given) != 1 || subtle.ConstantTimeCompare([]byte(given[0]), []byte(t)) != 1 {
		return status.Error(codes.Unauthenticated, "this solver serves only the program that started it")
	}
	return nil
}

func (t token) guardCall(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handle grpc.UnaryHandler) (any, error) {
	if err := t.check(ctx); err != nil {
		return nil, err
	}
	return handle(ctx, request)
}

func (t token) guardStream(server any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handle grpc.StreamHandler) error {
	if err := t.check(stream.Context()); err != nil {
		return err
	}
	return handle(server, stream)
}
