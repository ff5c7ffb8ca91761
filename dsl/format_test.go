package dsl

import (
	"encoding/binary"
	"strings"
	"testing"
)

func TestFormat(t *testing.T) {
	for _, test := range []struct{ name, text, want string }{
		{"nothing", " \n\n", ""},
		{"spaces", "  let  f( x,y )=-x ^ - 2*( y+1.50 )-a [ 1 ]", "let f(x, y) = -x^-2 * (y + 1.50) - a[1]\n"},
		{"words", "let c=if not(i in{1,2})then-1 else(2)", "let c = if not (i in {1, 2}) then -1 else (2)\n"},
		{"ranges", "set K = 1 .. n set L = 1. .. .5", "set K = 1..n\nset L = 1. .. .5\n"},
		{"player", "player a :x in[-1,1]", "player a: x in [-1, 1]\n"},
		{"record", "set K=read(f,where={a :1,'b c':-v,\nset:2})", "set K = read(f, where = {a: 1, \"b c\": -v,\n                         set: 2})\n"},
		{"blank lines", "\n\n# a\n\n\n\nparam n=1\n\n\n# b  \n\n", "# a\n\nparam n = 1\n\n# b\n"},
		{"comments", "param n=1 # one\nparam width=2# two\n  # three\nlet q=n\n# four\n+1 #five",
			"param n = 1      # one\nparam width = 2  # two\n# three\nlet q = n\n    # four\n    + 1  #five\n"},
		{"aligned", "let q = sum(a[j]\nfor j in P)", "let q = sum(a[j]\n            for j in P)\n"},
		{"hanging", "set K = { # labels\na,\nb,\n}", "set K = {  # labels\n    a,\n    b,\n}\n"},
		{"matrix", "network G=[[0,-0.5], # first\n[10,1]]", "network G = [[0,  -0.5],  # first\n             [10, 1   ]]\n"},
		{"fractions", "network G=[[1/3,0],\n[0,1]]", "network G = [[1 / 3, 0],\n             [0,     1]]\n"},
		{"ragged", "network G=[[0,1],\n[100]]", "network G = [[0, 1],\n             [100]]\n"},
		{"long row", "param c[P]=[1,2,\n3]", "param c[P] = [1, 2,\n              3]\n"},
		{"pasted", "let q = f(“a”, ‘\"’)\u00a0× −1e−3", "let q = f(\"a\", '\"') * -1e-3\n"},
		{"CRLF", "\uFEFFparam n=1\r\nparam m=2", "param n = 1\r\nparam m = 2\r\n"},
		{"UTF-16", encodeUTF16("\uFEFFparam β=1\r\n", binary.LittleEndian), "param β = 1\r\n"},
	} {
		for _, text := range []string{test.text, test.want} {
			if got, err := Format(test.name, []byte(text)); err != nil || string(got) != test.want {
				t.Errorf("%s: %q gives %q, %v, want %q", test.name, text, got, err, test.want)
			}
		}
	}
}

func TestFormatRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"param n = ":         "expected a number",
		"# \xd6\xd0\xce\xc4": "not UTF-8",
	} {
		if got, err := Format("a.game", []byte(text)); got != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %q, %v, want an error with %q", text, got, err, want)
		}
	}
}
