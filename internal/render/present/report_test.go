package present

import (
	"fmt"
	"strings"
	"testing"
)

func TestExcerptKeepsBothEndsOfALongSource(t *testing.T) {
	var source strings.Builder
	for line := 1; line <= 1000; line++ {
		fmt.Fprintf(&source, "%d:%s\r\n", line, strings.Repeat("é", line))
	}
	lines := strings.Split(excerpt(source.String()), "\n")
	if len(lines) != 121 || lines[0] != "1:é" || lines[60] != "… 880 lines left out …" || lines[120] != "1000:"+strings.Repeat("é", 235)+" …" {
		t.Errorf("got %d lines:\n%s", len(lines), strings.Join(lines, "\n"))
	}
}
