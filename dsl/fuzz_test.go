package dsl

import (
	"bytes"
	"errors"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"
)

func addSeeds(f *testing.F) {
	f.Helper()
	for _, path := range gameFiles(f, "*") {
		for _, chunk := range chunks(string(readFile(f, path))) {
			var code []string
			for line := range strings.SplitSeq(strings.TrimSpace(chunk), "\n") {
				line, _, _ = strings.Cut(line, " ### ")
				code = append(code, line)
			}
			f.Add([]byte(strings.Join(code, "\n")))
		}
	}
}

func checkPrintable(t *testing.T, ds Diagnostics) {
	t.Helper()
	for _, d := range ds {
		if d.Message == "" || d.Source != nil && d.Span != d.Source.clamp(d.Span) || !utf8.ValidString(d.Error()) {
			t.Errorf("malformed diagnostic %#v", d)
		}
	}
}

func FuzzParse(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		_, fileErr := Parse("fuzz.game", data)
		_, exprErr := ParseExpr(string(data))
		for _, err := range []error{fileErr, exprErr} {
			var ds Diagnostics
			if err != nil && (!errors.As(err, &ds) || len(ds) == 0) {
				t.Fatalf("the error %#v holds no diagnostics", err)
			}
			checkPrintable(t, ds)
		}
	})
}

// checkResolved visits the tree by reflection, so that it cannot overlook the same field as the checker.
func checkResolved(t *testing.T, v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		checkResolved(t, v.Elem())
	case reflect.Slice:
		for _, item := range v.Seq2() {
			checkResolved(t, item)
		}
	case reflect.Struct:
		if name, ok := v.Interface().(Name); ok && name.Symbol == nil {
			t.Errorf("%s at offset %d is not resolved", name.Name, name.Start)
		}
		for _, field := range v.Fields() {
			checkResolved(t, field)
		}
	}
}

func FuzzCheck(f *testing.F) {
	addSeeds(f)
	builtins := testBuiltins()
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Parse("fuzz.game", data)
		if err != nil {
			return
		}
		ds := Check(file, builtins)
		checkPrintable(t, ds)
		if ds.Err() == nil {
			checkResolved(t, reflect.ValueOf(file))
		}
	})
}

func FuzzFormat(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := Parse("fuzz.game", data); err != nil || !utf8.Valid(data) {
			return
		}
		once, err := Format("fuzz.game", data)
		if err != nil {
			t.Fatal(err)
		}
		if twice, err := Format("fuzz.game", once); err != nil || !bytes.Equal(once, twice) {
			t.Errorf("%q becomes %q, %v", once, twice, err)
		}
	})
}
