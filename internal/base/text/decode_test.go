package text

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestDecode(t *testing.T) {
	long := strings.Repeat("é€😀", 5000)
	for _, c := range []struct {
		data, encoding, want string
		err                  error
	}{
		{long, "", long, nil},
		{"\xef\xbb\xbfé\uFFFD", "", "é\uFFFD", nil},
		{"\xef\xbb\xbfé", "windows-1251", "é", nil},
		{"\xff\xfe\xe9\x00", "", "é", nil},
		{"\xfe\xff\x00\xe9", "gbk", "é", nil},
		{"\xe9\x00", "UTF-16LE", "é", nil},
		{strings.Repeat("\xde\xe3", 5000), "cp1251", strings.Repeat("Юг", 5000), nil},
		{"\xd6\xd0\xce\xc4", "gbk", "中文", nil},
		{long + "\xe9 ", "", long, ErrEncoding},
		{"a\xc3", "utf-8", "a", ErrEncoding},
		{"\xef\xbb\xbfa\xe9b", "", "a", ErrEncoding},
		{"a\x00b\x00", "", "a", ErrEncoding},
		{"a\x81 ", "shift_jis", "a", ErrEncoding},
	} {
		for _, data := range []io.Reader{strings.NewReader(c.data), iotest.OneByteReader(strings.NewReader(c.data))} {
			decoded, err := Decode(data, c.encoding)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := io.ReadAll(decoded); string(got) != c.want || !errors.Is(err, c.err) {
				t.Errorf("%.20q as %q gives %.20q, %v", c.data, c.encoding, got, err)
			}
		}
	}
	if _, err := DecodeAll(nil, "klingon"); err == nil || !strings.Contains(err.Error(), `no encoding "klingon"`) {
		t.Errorf("an unknown name gives %v", err)
	}
}
