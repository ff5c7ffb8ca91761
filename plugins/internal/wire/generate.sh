#!/bin/sh
# Regenerates the Go and Python code of the protocol. Needs protoc (Debian's protobuf-compiler).
# Python's protobuf refuses code from a newer protoc than itself, so prefer an old one, from 3.20 up.
set -eu
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
GOBIN=$tools go install google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.12
GOBIN=$tools go install google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2
python=../../../python/alphagame
PATH=$tools:$PATH protoc --proto_path=../.. alphagame_solver.proto \
	--go_out=paths=source_relative:. --go-grpc_out=paths=source_relative:. \
	--python_out=$python --pyi_out=$python
