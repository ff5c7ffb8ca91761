//go:build !linux

package cli

import "github.com/alphagame/alphagame/dsl"

// These systems set no limit at which an allocation fails.

func runInChild() (code int, done bool) { return 0, false }

func (*app) tellParent(dsl.Diagnostic) {}
