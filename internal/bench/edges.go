package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp/network"
)

const arcsANode = 10

// edgesRead is what the script reports: times in seconds, and what it found.
type edgesRead struct {
	Table, Matrix float64
	Arcs          int
	Checksum      float64
}

// measureEdges times both sides in-process. We always go on to a sparse matrix, so pandas is shown with and without that.
func measureEdges(ctx context.Context, l *lab) (rows []row, err error) {
	path := l.path("edges.csv")
	if err := writeEdges(path, l.players); err != nil {
		return nil, err
	}
	var read *network.Reading
	ourTime, err := best(l.runs, func() (err error) {
		read, err = network.Read(ctx, path, network.ReadOptions{})
		return err
	})
	if err != nil {
		return nil, err
	}
	arcs, sum := len(read.Network.Column), checksum(read.Network)
	work := fmt.Sprintf("Reading an edge list of %s lines", text.Integer(arcs))
	for _, engine := range []struct{ option, name string }{{"c", "pandas"}, {"pyarrow", "pandas on Arrow"}} {
		theirs, err := l.pandasRead(ctx, path, engine.option)
		if err != nil {
			return rows, err
		}
		if theirs.Arcs != arcs || !(math.Abs(theirs.Checksum/sum-1) <= 1e-10) {
			return rows, fmt.Errorf("we read %d arcs with checksum %v, and %s read %+v", arcs, sum, engine.name, theirs)
		}
		alone := faster(1, work, ourTime, engine.name+", `read_csv` alone", theirs.Table)
		if engine.option != "c" {
			alone.target = "" // neither the same work nor what pandas does by default
		}
		rows = append(rows, alone, faster(1, work, ourTime, engine.name+", to a sparse matrix", theirs.Matrix))
	}
	return rows, nil
}

func (l *lab) pandasRead(ctx context.Context, path, engine string) (theirs edgesRead, err error) {
	table, matrix := math.Inf(1), math.Inf(1)
	_, err = best(l.runs, func() error {
		_, err := l.askPeer(ctx, 1, &theirs, "edges_pandas.py", path, engine)
		table, matrix = min(table, theirs.Table), min(matrix, theirs.Matrix)
		return err
	})
	theirs.Table, theirs.Matrix = table, matrix
	return theirs, err
}

// writeEdges writes distinct weighted arcs among the nodes 1..n, in random order.
func writeEdges(path string, n int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 0))
	fmt.Fprintln(out, "source,target,weight")
	band := (n - 1) / arcsANode // a node's arcs end in different bands, so none is repeated
	for _, arc := range random.Perm(n * arcsANode) {
		source := arc / arcsANode
		target := (source + 1 + arc%arcsANode*band + random.IntN(band)) % n
		line := append(strconv.AppendInt(out.AvailableBuffer(), int64(source+1), 10), ',')
		line = append(strconv.AppendInt(line, int64(target+1), 10), ',')
		line = strconv.AppendFloat(line, float64(1+random.IntN(999_999))/1e6, 'f', -1, 64)
		_, _ = out.Write(append(line, '\n')) // Flush reports any error
	}
	return errors.Join(out.Flush(), file.Close())
}

// checksum is Σ weight × (source + 2 target), by label.
func checksum(g *network.Network) (sum float64) {
	for row := range g.Nodes.Len() {
		source, _ := g.Nodes.Int(row)
		part := 0.0
		for k := g.Start[row]; k < g.Start[row+1]; k++ {
			target, _ := g.Nodes.Int(int(g.Column[k]))
			part += g.Weight[k] * float64(source+2*target)
		}
		sum += part
	}
	return sum
}
