package dsl

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"unicode/utf16"
)

func mustParse(t testing.TB, text string) *File {
	t.Helper()
	file, err := Parse("test.game", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestParseExpr(t *testing.T) {
	for text, want := range map[string]string{
		"1 - 2 - 3":                    "(- (- 1 2) 3)",
		"a + b * c / d":                "(+ a (/ (* b c) d))",
		"(a + b) * c":                  "(* (+ a b) c)",
		"-x^2":                         "(- (^ x 2))",
		"-x * y":                       "(* (- x) y)",
		"2^3^2":                        "(^ 2 (^ 3 2))",
		"x^-2 * y":                     "(* (^ x (- 2)) y)",
		"2^-x^2":                       "(^ 2 (- (^ x 2)))",
		"+x - -y":                      "(- x (- y))",
		"1..n + 1":                     "(.. 1 (+ n 1))",
		"-1..1":                        "(.. (- 1) 1)",
		"i in 1..3 or not a < b and c": "(or (in i (.. 1 3)) (and (not (< a b)) c))",
		"i not in S and p":             "(and (not (in i S)) p)",
		"if a then 1 else if b then 2 else 3 + 4":        "(if a 1 (if b 2 (+ 3 4)))",
		"[.5, 1., 1e-3, 2E+2, -4]":                       "([] 0.5 1 0.001 200 (- 4))",
		"[[1, -2], [1/2, x,], []]":                       "([] ([] 1 (- 2)) ([] (/ 1 2) x) ([]))",
		"[1, # one\n 2]":                                 "([] 1 2)",
		`{north, "New York", 3,}`:                        `({} north "New York" 3)`,
		"[-1/2, 3 / 4]":                                  "([] (/ (- 1) 2) (/ 3 4))",
		"G[i, j + 1]":                                    "(G[] i (+ j 1))",
		"f()":                                            "(f)",
		`read("a\b.csv", column = 'x"y')`:                `(read "a\\b.csv" (column= "x\"y"))`,
		"sum(x for j in S, k in T for l in U if j != k)": "(sum x (for j S) (for k T) (for l U) (!= j k))",
		"sum(if p then 1 else 0 for j in S if q)":        "(sum (if p 1 0) (for j S) q)",
		"2\u00a0×\u2009x − 1e−3 ≤ y · z":                 "(<= (- (* 2 x) 0.001) (* y z))",
		"f(“a”, ‘b’, „c“)":                               `(f "a" "b" "c")`,
		"θ₁ + e\u0301":                                   "(+ θ₁ é)",
		"param + set":                                    "(+ param set)",
	} {
		expr, err := ParseExpr(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		var o outliner
		if o.node(expr); o.String() != want {
			t.Errorf("%s is %s, want %s", text, o.String(), want)
		}
	}
}

func TestParseExprErrors(t *testing.T) {
	for text, want := range map[string]string{
		" ":      "the value is empty",
		"# note": "expected a number",
		"1 +":    `after "+"`,
		"0,5":    "write a decimal as 0.5",
		"2n":     "2 * n",
		"[1, 2":  "never closed",
		"1e999":  "too large",
		"if a":   `expected "then"`,
		"a.csv":  `unexpected "."`,
		"\xff":   "U+FFFD",
	} {
		var ds Diagnostics
		if _, err := ParseExpr(text); !errors.As(err, &ds) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want diagnostics with %q", text, err, want)
		}
	}
}

func TestSpansTakeInTheParenthesesOfOperands(t *testing.T) {
	file := mustParse(t, "let q = -(a + b) * (c) # note")
	product := file.Statements[0].(*Definition).Value.(*Binary)
	for node, want := range map[Node]string{
		file.Statements[0]:   "let q = -(a + b) * (c)",
		product:              "-(a + b) * (c)",
		product.X:            "-(a + b)",
		product.X.(*Unary).X: "a + b",
		product.Y:            "c",
	} {
		if got := file.Source.Excerpt(node.Where()); got != want {
			t.Errorf("span holds %q, want %q", got, want)
		}
	}
}

func TestLineBreaksAreWhiteSpace(t *testing.T) {
	words := strings.Fields(`param set = 1 let utility [ i in P ] = set * player let welfare = utility [ 1 ]
		player action : network in [ set , set ] utility [ action ] = utility [ 2 ] + welfare welfare = players`)
	oneLine := mustParse(t, strings.Join(words, " "))
	if len(oneLine.Statements) != 6 {
		t.Fatalf("got the statements\n%s", outline(oneLine))
	}
	if got, want := outline(mustParse(t, strings.Join(words, "\n"))), outline(oneLine); got != want {
		t.Errorf("with a line for each word, got\n%swant\n%s", got, want)
	}
}

func encodeUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestEncodings(t *testing.T) {
	const text = "# note\nparam é = 2 × 3\nlet q = “ü”\n"
	want := outline(mustParse(t, text))
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	for name, data := range map[string]string{
		"BOM":      "\uFEFF" + text,
		"CRLF":     crlf,
		"CR":       strings.ReplaceAll(text, "\n", "\r"),
		"UTF-16LE": encodeUTF16("\uFEFF"+crlf, binary.LittleEndian),
		"UTF-16BE": encodeUTF16("\uFEFF"+text, binary.BigEndian),
	} {
		if got := outline(mustParse(t, data)); got != want {
			t.Errorf("%s gives\n%swant\n%s", name, got, want)
		}
	}
}

func TestOtherEncodingsAreRefusedAtTheirLine(t *testing.T) {
	for data, place := range map[string]string{
		"param n = 1\r# caf\xe9\r":                      "a.game:2:6: ",
		encodeUTF16("param n = 1", binary.LittleEndian): "a.game:1:2: ",
	} {
		_, err := Parse("a.game", []byte(data))
		if err == nil || !strings.HasPrefix(err.Error(), place) || !strings.Contains(err.Error(), "fmt --encoding") {
			t.Errorf("%q gives %v", data, err)
		}
	}
}

func TestErrorText(t *testing.T) {
	_, err := Parse("a.game", []byte("param β = 1\r\nlet q = β\u200b + 1\r\nlet r =\t2 q\r\n"))
	const want = `a.game:2:10: unexpected character U+200B (zero width space)
    let q = β� + 1
             ^
  hint: delete it, or type it again as plain text
a.game:3:11: missing operator between "2" and "q"
    let r =    2 q
                 ^
  hint: to multiply, write 2 * q`
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func matrixGame(n int, cell string) []byte {
	row := "[" + strings.Repeat(cell+", ", n-1) + cell + "]"
	return []byte("network G = [" + strings.Repeat(row+",\n", n-1) + row + "]")
}

func BenchmarkParse(b *testing.B) {
	for name, data := range map[string][]byte{
		"small":     readFile(b, "testdata/games/cournot_five.game"),
		"matrix":    matrixGame(354, "0.1234"),
		"fractions": matrixGame(450, "1/3"),
		"names":     matrixGame(100, "p"),
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Parse(name, data); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkBuildParser(b *testing.B) {
	for b.Loop() {
		newParser[statementRule]()
	}
}
