package jacobian

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

const (
	absent        = -2   // in a signature, a feature that lacks the action; an identity has the family -1
	bandTolerance = 1e-4 // a tenth of α's default tolerance, so that it is not what keeps a search open
)

// market bounds the part of the entries that runs through totals, without forming the pairs.
// Actions with the same formulas are a class, and all the pairs of two classes have one form. A class is
// cut into bands of similar actions, and the form is bounded once for each two bands.
type market struct {
	classes [][]int32
	once    sync.Once
	bands   []band
	forms   [][]*form // by two classes
	surveys [2]struct {
		sync.Once
		sizes [][]float64 // by two bands: a bound on the size of their entries
	}
}

// thoroughness says how the pairs of two bands are bounded.
type thoroughness int

const (
	glance   thoroughness = iota // by one enclosure
	thorough                     // by branch and bound
)

type band struct {
	class   int
	actions []int32
}

const (
	fewPairs   = 200 // the actions up to which totals are taken pair by pair
	maxClasses = 32
	maxBands   = 48
	marketWork = 20_000_000
)

// newMarket returns nil if there are no totals, or they are better taken pair by pair.
func (x *Matrix) newMarket() *market {
	if x.model.Size() <= fewPairs || !slices.ContainsFunc(x.totals, func(inputs []int) bool { return len(inputs) > 0 }) {
		return nil
	}
	if classes := x.classes(); classes != nil {
		return &market{classes: classes}
	}
	return nil
}

// classes sorts the actions by their formulas. It returns nil if there are too many.
func (x *Matrix) classes() (classes [][]int32) {
	if x.market != nil {
		return x.market.classes
	}
	var signatures [][]int
	var signature []int
	for action := range x.model.Size() {
		family, _ := x.formulas.Index(action)
		signature = append(signature[:0], family)
		for _, feature := range x.model.Features {
			family, _ = feature.Index(action)
			if !feature.Has(action) {
				family = absent
			}
			signature = append(signature, family)
		}
		class := slices.IndexFunc(signatures, func(known []int) bool { return slices.Equal(known, signature) })
		if class < 0 {
			class = len(signatures)
			if class == maxClasses {
				return nil
			}
			signatures, classes = append(signatures, slices.Clone(signature)), append(classes, nil)
		}
		classes[class] = append(classes[class], int32(action))
	}
	return classes
}

// bound returns the market's part of each row's sum, which is 0 if m is nil.
func (m *market) bound(ctx context.Context, x *Matrix, v Measure, how thoroughness) []float64 {
	uppers := make([]float64, x.model.Size())
	if m == nil {
		return uppers
	}
	m.once.Do(func() { m.divide(x) })
	survey := &m.surveys[how]
	survey.Do(func() { survey.sizes = m.survey(ctx, how) })
	measures := make([]float64, len(m.bands))
	for k, b := range m.bands {
		for _, action := range b.actions {
			measures[k] = interval.AddUp(measures[k], v(int(action)).Hi)
		}
	}
	for k, b := range m.bands {
		abroad := 0.0
		for other, size := range survey.sizes[k] {
			if other != k {
				abroad = interval.AddUp(abroad, interval.MulUp(size, measures[other]))
			}
		}
		for _, action := range b.actions {
			uppers[action] = interval.AddUp(abroad, interval.MulUp(survey.sizes[k][k], interval.AddUp(measures[k], -v(int(action)).Hi)))
		}
	}
	return uppers
}

func (m *market) divide(x *Matrix) {
	m.forms = make([][]*form, len(m.classes))
	for class := range m.classes {
		for other := range m.classes {
			m.forms[class] = append(m.forms[class], m.form(x, [2]int{class, other}))
		}
		m.cut(x, class, m.forms[class])
	}
}

func (m *market) survey(ctx context.Context, how thoroughness) (sizes [][]float64) {
	for range m.bands {
		sizes = append(sizes, make([]float64, len(m.bands)))
	}
	parallel.For(len(m.classes)*len(m.classes), func() func(int) {
		return func(k int) {
			m.measure(ctx, sizes, [2]int{k / len(m.classes), k % len(m.classes)}, how)
		}
	})
	return sizes
}

// form writes the entry of two classes. It returns nil if they have no pairs.
func (m *market) form(x *Matrix, classes [2]int) *form {
	first, second := m.classes[classes[0]], m.classes[classes[1]]
	p := pair{other: int(second[len(second)-1])}
	if p.other == int(first[0]) {
		return nil
	}
	through := func(holder, held int) (links []link) {
		family, _ := x.formulas.Index(holder)
		for _, k := range x.totals[family] {
			if x.formulas.Families[family].Inputs[k].Feature.Has(held) {
				links = append(links, link{input: int32(k), weight: 1})
			}
		}
		return links
	}
	p.out = through(int(first[0]), p.other)
	if x.mirror != 0 {
		p.in = through(p.other, int(first[0]))
	}
	f := &form{Matrix: x, general: true, alike: func(a, b leaf) bool {
		return a.side == b.side && !slices.ContainsFunc(m.classes[classes[a.side]], func(action int32) bool {
			return x.ofMember(a, action) != x.ofMember(b, action)
		})
	}}
	f.write(int(first[0]), p)
	return f
}

// ofMember returns what a leaf is for any action of its side's class. For a rest, that is the action's share.
func (x *Matrix) ofMember(l leaf, action int32) interval.Interval {
	switch l.kind {
	case restLeaf:
		return x.share(l.feature, int(action))
	case columnLeaf:
		formulas := x.formulas
		if l.feature != nil {
			formulas = &l.feature.Formulas
		}
		f, member := formulas.Locate(int(action))
		return interval.Point(f.Inputs[l.input].Values[member])
	}
	return x.enclose(l, [2]int{int(action), int(action)})
}

// cut sorts a class by the first leaf that its actions differ in, and adds its bands.
func (m *market) cut(x *Matrix, class int, forms []*form) {
	actions, count := m.classes[class], 1
	for _, f := range forms {
		if f == nil || count > 1 {
			continue
		}
		for _, l := range f.leaves {
			differs := func(action int32) bool { return x.ofMember(l, action) != x.ofMember(l, actions[0]) }
			if l.side == 0 && slices.ContainsFunc(actions, differs) {
				keys := make([]float64, x.model.Size())
				for _, action := range actions {
					keys[action] = x.ofMember(l, action).Hi
				}
				actions, count = slices.Clone(actions), min(len(actions), maxBands/len(m.classes))
				slices.SortFunc(actions, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), int(a-b)) })
				break
			}
		}
	}
	for k := range count {
		m.bands = append(m.bands, band{class, actions[k*len(actions)/count : (k+1)*len(actions)/count]})
	}
}

// extent returns the range of each leaf over a band. For a rest, it is the ends that leave the most behind.
func (f *form) extent(b band, side int) []interval.Interval {
	ranges := make([]interval.Interval, len(f.leaves))
	for k, l := range f.leaves {
		if l.kind != restLeaf && l.side != side {
			continue
		}
		ranges[k] = f.ofMember(l, b.actions[0])
		for _, action := range b.actions {
			if r := f.ofMember(l, action); l.kind == restLeaf {
				ranges[k] = interval.Interval{Lo: max(ranges[k].Lo, r.Lo), Hi: min(ranges[k].Hi, r.Hi)}
			} else {
				ranges[k] = ranges[k].Hull(r)
			}
		}
	}
	return ranges
}

// join returns the box of the leaves, from the extents of the two sides.
func (f *form) join(extents [2][]interval.Interval) []interval.Interval {
	box := make([]interval.Interval, len(f.leaves))
	for k, l := range f.leaves {
		box[k] = extents[l.side][k]
		if l.kind == restLeaf {
			box[k] = model.Without(model.Without(f.model.Ranges().Others(l.feature, model.Nobody), extents[0][k]), extents[1][k])
			box[k].Hi = max(box[k].Hi, box[k].Lo)
		}
	}
	return box
}

// measure fills in the sizes for the bands of two classes.
func (m *market) measure(ctx context.Context, sizes [][]float64, classes [2]int, how thoroughness) {
	f := m.forms[classes[0]][classes[1]]
	if f == nil {
		return
	}
	whole := f.join([2][]interval.Interval{f.extent(band{actions: m.classes[classes[0]]}, 0), f.extent(band{actions: m.classes[classes[1]]}, 1)})
	g := autodiff.NewGraph()
	e := simplify.New(g, func(k int) interval.Interval { return whole[k] }).Simplify(f.build(g))
	if e == autodiff.Zero {
		return
	}
	var extents [2]map[int][]interval.Interval // by band
	for side := range extents {
		extents[side] = map[int][]interval.Interval{}
		for k, b := range m.bands {
			if b.class == classes[side] {
				extents[side][k] = f.extent(b, side)
			}
		}
	}
	objective := bnb.SumOfMagnitudes(g, []autodiff.Expr{e}, []interval.Interval{interval.Point(1)})
	for row, first := range extents[0] {
		for column, second := range extents[1] {
			box := f.join([2][]interval.Interval{first, second})
			if how == glance {
				sizes[row][column] = objective.Enclose(box).Magnitude()
				continue
			}
			s := bnb.NewSearch(objective, box)
			s.Until(marketWork/len(m.bands)/len(m.bands), func() bool { return s.Upper() <= s.Lower*(1+bandTolerance) || ctx.Err() != nil })
			sizes[row][column] = math.Max(s.Upper(), 0)
		}
	}
}
