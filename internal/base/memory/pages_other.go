//go:build !linux

package memory

import "unsafe"

func useHugePages(unsafe.Pointer, uintptr) {}
