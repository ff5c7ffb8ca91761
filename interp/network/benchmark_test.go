package network

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"strconv"
	"testing"
)

// BenchmarkReadEdgeList reads ten million weighted arcs among a million nodes, in random order.
func BenchmarkReadEdgeList(b *testing.B) {
	for _, labels := range []struct{ name, prefix string }{{"integers", ""}, {"text", "N"}} {
		b.Run(labels.name, func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 1))
			text := append(make([]byte, 0, 230<<20), "source,target,weight\n"...)
			for range 10_000_000 {
				for range 2 {
					text = append(strconv.AppendInt(append(text, labels.prefix...), rng.Int64N(1_000_000), 10), ',')
				}
				text = append(strconv.AppendFloat(text, float64(1+rng.IntN(9999))/1e4, 'f', 4, 64), '\n')
			}
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := readFrom(b.Context(), "arcs.csv", bytes.NewReader(text), ReadOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkLinkArcs numbers the ends of three million arcs among a million nodes, with and without the queue.
func BenchmarkLinkArcs(b *testing.B) {
	for _, way := range []string{"queued", "direct"} {
		b.Run(way, func(b *testing.B) {
			for b.Loop() {
				rng, r := rand.New(rand.NewPCG(1, 1)), &reader{index: newNodeIndex()}
				e, from, to := edgeReader{queue: arcQueue{reader: r}}, []byte("N"), []byte("N")
				for line := range 3_000_000 {
					from, to = strconv.AppendInt(from[:1], rng.Int64N(1_000_000), 10), strconv.AppendInt(to[:1], rng.Int64N(1_000_000), 10)
					var err error
					if way == "queued" {
						e.batch.add(&r.index, from, to, 1, false, line)
						if e.batch.isFull() {
							err = e.send()
						}
					} else {
						err = r.link(r.index.number(from, line), r.index.number(to, line), 1, false, line)
					}
					if err != nil {
						b.Fatal(err)
					}
				}
				if err := cmp.Or(e.send(), e.queue.wait()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkErdosRenyi(b *testing.B) {
	for b.Loop() {
		generate(b, 1, "erdos_renyi", 1e6, 1e-5)
	}
}

func BenchmarkSignedComplete(b *testing.B) {
	for b.Loop() {
		generate(b, 1, "signed_complete", 100, 1e-6, 1e-6)
	}
}
