package table

import (
	"bytes"
	"errors"
	"slices"
	"testing"
)

func FuzzPlainCellsSplitAsOthersDo(f *testing.F) {
	for _, row := range []string{
		"", ",", "1,2,0.5", "1234567,12345678,123456789,", "a,,b", "a, b ,c", `a,"b,c",d`, `a,b"c,"d`, "a b  c #d", "a\tb\t\tc ",
		"a|b|{'w': 1}", "a b {'w': 1}", "é,\u00a0b,c\u200b", "a;b\x1a", "a,b\x7f,~",
	} {
		f.Add([]byte(row))
	}
	f.Fuzz(func(t *testing.T, row []byte) {
		for _, s := range []separator{',', ';', '|', '\t', spaces, unseparated} {
			want, wantErr := s.splitFrom(nil, row, 0)
			for _, after := range []string{"", "\nx,y z\t;|", "abcdefghi"} {
				got, err := s.split(nil, slices.Concat(row, []byte(after))[:len(row)])
				if !errors.Is(err, wantErr) || !slices.EqualFunc(got, want, bytes.Equal) {
					t.Fatalf("%q by %q: got %q, %v; want %q, %v", row, byte(s), got, err, want, wantErr)
				}
			}
		}
	})
}
