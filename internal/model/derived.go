package model

import (
	"reflect"
	"sync"
)

// derivation names something that is derived from one model. A copy of the model has its own.
type derivation struct {
	model *Model
	kind  reflect.Type
}

// Derived returns the one T of a finished model, which the first call builds. It is for the packages above this one,
// and goroutines must be able to share the T.
func Derived[T any](m *Model, build func(*Model) T) T {
	key := derivation{m, reflect.TypeFor[T]()}
	once, known := m.derived.Load(key)
	if !known {
		once, _ = m.derived.LoadOrStore(key, sync.OnceValue(func() T { return build(m) }))
	}
	return once.(func() T)()
}
