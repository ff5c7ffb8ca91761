package pipe

import (
	"encoding/binary"
	"errors"
	"strconv"

	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/interp/network"
)

// Data describes an array or a network. Its long vectors are other parts of the frame, each named by its place there.
type Data struct {
	Shape   []int
	Labels  []Labels // of each axis, or of a network's nodes; or none
	Numbers int      // doubles: the entries, or the arcs' weights
	Texts   []string
	// From and To are 32-bit positions of the arcs' ends, or 0 for an array.
	From, To int
}

// Labels are Texts, or else a part that holds 64-bit Integers.
type Labels struct {
	Texts    []string
	Integers int
}

var errMisfit = errors.New("its parts do not fit its shape")

// Decode returns the value.
func (d Data) Decode(parts [][]byte) (data interp.Data, err error) {
	data = interp.Data{Shape: d.Shape, Numbers: vector[float64](parts, d.Numbers), Texts: d.Texts}
	for along, given := range d.Labels {
		texts := given.Texts
		for _, label := range vector[int64](parts, given.Integers) {
			texts = append(texts, strconv.FormatInt(label, 10))
		}
		if along >= len(d.Shape) || len(texts) != d.Shape[along] {
			return data, errMisfit
		}
		labels, err := network.NewLabels(texts)
		if err != nil {
			return data, err
		}
		data.Labels = append(data.Labels, labels)
	}
	if d.From != 0 {
		return d.network(data, parts)
	}
	entries := 1
	for _, length := range d.Shape {
		entries *= length
	}
	if entries != len(data.Numbers)+len(data.Texts) || data.Labels != nil && len(data.Labels) != len(d.Shape) {
		return data, errMisfit
	}
	return data, nil
}

func (d Data) network(data interp.Data, parts [][]byte) (interp.Data, error) {
	from, to := vector[int32](parts, d.From), vector[int32](parts, d.To)
	if len(d.Shape) != 2 || len(from) != len(data.Numbers) || len(to) != len(data.Numbers) {
		return data, errMisfit
	}
	nodes := network.Range(1, d.Shape[0])
	if data.Labels != nil {
		nodes = data.Labels[0]
	}
	g, err := network.FromArcs(nodes, from, to, data.Numbers)
	return interp.Data{Network: g}, err
}

// vector is nil for the place 0, which is the header's, and for one that the frame lacks.
func vector[T float64 | int32 | int64](parts [][]byte, place int) []T {
	if place <= 0 || place >= len(parts) {
		return nil
	}
	values := make([]T, len(parts[place])/binary.Size(T(0)))
	_, _ = binary.Decode(parts[place], binary.LittleEndian, values) // there are enough bytes
	return values
}
