package model

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/base/memory"
)

// An encoded model is little-endian, and each list follows its length. Only the host writes one, for a
// plugin that it started, so decoding guards against a different release and a cut stream, and no more.
// Any change to the layout, which codec.model spells out, needs a new version.
const version = 2

// ErrVersion is the error for a model from a release that encodes it differently.
var ErrVersion = errors.New("the model was written by another release of alphagame")

// WriteTo encodes m, without its welfare.
func (m *Model) WriteTo(w io.Writer) (int64, error) {
	c := &codec{out: bufio.NewWriterSize(w, codecBuffer)}
	c.model(m)
	if c.err == nil {
		c.err = c.out.Flush()
	}
	return c.moved, c.err
}

// Read decodes what WriteTo wrote.
func Read(r io.Reader) (*Model, error) {
	c, m := &codec{in: bufio.NewReaderSize(r, codecBuffer)}, &Model{Utilities: &Formulas{}}
	c.model(m)
	if errors.Is(c.err, autodiff.ErrUnknownOp) {
		return nil, ErrVersion
	}
	if c.err != nil {
		return nil, fmt.Errorf("reading the model: %w", c.err)
	}
	m.Finish()
	return m, nil
}

const codecBuffer = 1 << 16

// codec walks a model, and either writes each field or reads it. After an error it does nothing.
type codec struct {
	in     *bufio.Reader
	out    *bufio.Writer
	moved  int64
	err    error
	buffer [codecBuffer]byte
}

func (c *codec) model(m *Model) {
	if found := c.number(version); found != version && c.err == nil {
		c.err = ErrVersion
	}
	c.floats(&m.Lower)
	c.floats(&m.Upper)
	integers(c, &m.Owners)
	for id := range resize(c, &m.Features) {
		if c.in != nil {
			m.Features[id] = &Feature{ID: id}
		}
		feature := m.Features[id]
		c.field(&feature.First)
		c.field(&feature.Count)
		c.flag(&feature.Totalled)
		c.families(&feature.Families, m.Features)
		c.joint(&feature.Joint, m.Features)
		var cells []int32
		if feature.Pools != nil {
			cells = feature.Pools.Cells
		}
		integers(c, &cells)
		if c.in != nil && cells != nil {
			feature.Pools = &Pools{Cells: cells}
		}
	}
	c.joint(&m.Joint, m.Features)
	c.families(&m.Utilities.Families, m.Features)
	c.tape(&m.Shared)
	c.constraints(m)
	var rows, whole []*Family
	if m.Potential != nil {
		rows, whole = m.Potential.Rows.Families, m.Potential.Families()[len(m.Potential.Rows.Families):]
	}
	own := m.Potential != nil
	c.flag(&own)
	c.families(&rows, m.Features)
	c.families(&whole, m.Features)
	if own && c.in != nil && c.err == nil {
		m.Potential = &Potential{NewFormulas(0, m.Size(), rows), append(whole, nil)[0]}
	}
}

func (c *codec) constraints(m *Model) {
	if c.number(m.Constraints.Count()) == 0 {
		return
	}
	if c.in != nil {
		m.Constraints = &Constraints{}
	}
	c.floats(&m.Declared[0])
	c.floats(&m.Declared[1])
	c.families(&m.Constraints.Families, m.Features)
	integers(c, &m.Constraints.On)
	for k := range resize(c, &m.Constraints.Equality) {
		c.flag(&m.Constraints.Equality[k])
	}
}

func (c *codec) joint(joint **Formulas, features []*Feature) {
	var families []*Family
	if *joint != nil {
		families = (*joint).Families
	}
	c.families(&families, features)
	if c.in != nil && families != nil {
		*joint = &Formulas{Families: families}
	}
}

func (c *codec) families(families *[]*Family, features []*Feature) {
	for n := range resize(c, families) {
		if c.in != nil {
			(*families)[n] = &Family{}
		}
		f := (*families)[n]
		integers(c, &f.Actions)
		c.field(&f.Siblings)
		c.flag(&f.Rough)
		c.flag(&f.Singular)
		c.tape(&f.Tape)
		c.tape(&f.Coupled)
		c.tape(&f.Solitary)
		for k := range resize(c, &f.Inputs) {
			c.input(&f.Inputs[k], features)
		}
	}
}

func (c *codec) input(input *Input, features []*Feature) {
	id := len(features)
	if input.Feature != nil {
		id = input.Feature.ID
	}
	kind, id := c.number(int(input.Kind)), c.number(id)
	if c.in != nil {
		input.Kind = Kind(kind)
		if id < len(features) {
			input.Feature = features[id]
		}
	}
	c.floats(&input.Values)
	integers(c, &input.Cuts)
	integers(c, &input.Matrix.Start)
	integers(c, &input.Matrix.Column)
	c.floats(&input.Matrix.Weight)
}

func (c *codec) tape(tape **autodiff.Tape) {
	var data []byte
	if *tape != nil && c.err == nil {
		data, c.err = (*tape).MarshalBinary()
	}
	resize(c, &data)
	c.bytes(data)
	if c.in != nil && len(data) > 0 && c.err == nil {
		*tape = &autodiff.Tape{}
		c.err = (*tape).UnmarshalBinary(data)
	}
}

func (c *codec) bytes(b []byte) {
	if c.err != nil {
		return
	}
	var n int
	if c.in != nil {
		n, c.err = io.ReadFull(c.in, b)
	} else {
		n, c.err = c.out.Write(b)
	}
	c.moved += int64(n)
}

// number writes n or reads it, and returns it. After an error it returns 0.
func (c *codec) number(n int) int {
	b := binary.LittleEndian.AppendUint32(c.buffer[:0], uint32(n))
	c.bytes(b)
	if c.err != nil {
		return 0
	}
	return int(binary.LittleEndian.Uint32(b))
}

func (c *codec) field(n *int) {
	if found := c.number(*n); c.in != nil {
		*n = found
	}
}

func (c *codec) flag(set *bool) {
	n := 0
	if *set {
		n = 1
	}
	if found := c.number(n); c.in != nil {
		*set = found == 1
	}
}

// resize moves the length of a list, and returns how many items are to follow.
func resize[T any](c *codec, items *[]T) int {
	n := c.number(len(*items))
	if c.in != nil && n > 0 {
		*items = memory.Make[T](n)
	}
	return n
}

func list[T any](c *codec, items *[]T, width int, put, get func([]byte, []T)) {
	n := resize(c, items)
	for rest := (*items)[:n]; len(rest) > 0 && c.err == nil; {
		part := rest[:min(len(rest), codecBuffer/width)]
		b := c.buffer[:len(part)*width]
		if c.in == nil {
			put(b, part)
		}
		c.bytes(b)
		if c.in != nil {
			get(b, part)
		}
		rest = rest[len(part):]
	}
}

func (c *codec) floats(items *[]float64) {
	list(c, items, 8, func(b []byte, part []float64) {
		for k, x := range part {
			binary.LittleEndian.PutUint64(b[8*k:], math.Float64bits(x))
		}
	}, func(b []byte, part []float64) {
		for k := range part {
			part[k] = math.Float64frombits(binary.LittleEndian.Uint64(b[8*k:]))
		}
	})
}

func integers[T ~int32](c *codec, items *[]T) {
	list(c, items, 4, func(b []byte, part []T) {
		for k, x := range part {
			binary.LittleEndian.PutUint32(b[4*k:], uint32(x))
		}
	}, func(b []byte, part []T) {
		for k := range part {
			part[k] = T(binary.LittleEndian.Uint32(b[4*k:]))
		}
	})
}
