package network

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// readInParts returns all that comes of reading a list. With parts of 0 bytes it is read row by row.
func readInParts(t *testing.T, contents string, options ReadOptions, bytes int) string {
	defer func(usual int) { partBytes = usual }(partBytes)
	partBytes = bytes
	reading, err := readFrom(t.Context(), "a.csv", strings.NewReader(contents), options)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprintln(reading.Warnings, reading.Notes, reading.Network.Nodes.texts, arcsText(reading.Network))
}

func TestPartsChangeNothing(t *testing.T) {
	const headRows, rows = 210, 400
	oddities := []string{
		"", "# note", "#x,1,2", "-----", ",3,1", "3,4", "3,4,", "3,4,NA", "3,4,x", "3,4,1,9", "3,4,5%", "3,4,0.5", "3,4,1.234", `3,4,"1,5"`,
		"\"two\n5,6,7\nlines\",4,1", `"open,4,1`, `"a"b,4,1`, "007,a long label indeed,2", "Total,4,1", "3,\xff,1", "3,4,1\r",
	}
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 400 {
		var lines []string
		for range rows {
			lines = append(lines, fmt.Sprintf("%d,%d,%d", random.IntN(50), random.IntN(50), random.IntN(3)))
		}
		for range 1 + random.IntN(3) {
			lines = slices.Insert(lines, headRows+random.IntN(len(lines)-headRows+1), oddities[random.IntN(len(oddities))])
		}
		contents := []string{"", "source,target,weight\n"}[trial%2] + strings.Join(lines, "\n") + strings.Repeat("\n", trial%3)
		var options ReadOptions
		switch trial % 5 {
		case 0:
			contents = strings.ReplaceAll(contents, ",", " ")
		case 1:
			options.Where = []Condition{{Column: "3", Value: "1"}}
			contents = strings.Replace(contents, "\n", strings.Repeat("\n1,2,1", headRows)+"\n", 1)
		}
		want := readInParts(t, contents, options, 0)
		for _, bytes := range []int{1, 30, 500} {
			if got := readInParts(t, contents, options, bytes); got != want {
				t.Fatalf("in parts of %d bytes, got\n%s\nand not\n%s\nof\n%s", bytes, got, want, contents)
			}
		}
	}
}

func TestLongListKeepsItsArcsAndLines(t *testing.T) {
	const rows, nodes = 100_000, 1000
	var list strings.Builder
	list.WriteString("source,target,weight\n")
	for k := range rows {
		fmt.Fprintf(&list, "%d,%d,%d\n", k%nodes, rows/nodes-1-k/nodes, k+1)
	}
	reading, err := readFrom(t.Context(), "a.csv", strings.NewReader(list.String()), ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	checkInvariants(t, reading.Network)
	for k := range rows {
		if got := reading.Network.At(k%nodes, rows/nodes-1-k/nodes); got != float64(k+1) {
			t.Fatalf("row %d has the weight %v", k+1, got)
		}
	}
	faulty := strings.NewReplacer(",70000\n", ",x\n", ",90000\n", ",y\n").Replace(list.String())
	if got := readInParts(t, faulty, ReadOptions{}, partBytes); !strings.HasPrefix(got, "a.csv:70001: ") {
		t.Errorf("got %.200s", got)
	}
}

func FuzzSmallIntegerIsCanonical(f *testing.F) {
	for _, label := range strings.Split(",0,00,07,7,-7,1:,/1,1\xff,1234567,33554431,33554432,123456789", ",") {
		f.Add([]byte(label))
	}
	f.Fuzz(func(t *testing.T, label []byte) {
		want, small := canonicalInt(label)
		small = small && uint64(want) < smallIntegers
		for _, room := range [][]byte{slices.Clip(label), slices.Concat(label, []byte("9\xff999999"))} {
			if got, ok := smallInteger(room[:len(label)]); ok != small || ok && got != uint64(want) {
				t.Errorf("%q: got %d, %v", label, got, ok)
			}
		}
	})
}
