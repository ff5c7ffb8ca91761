// Command generate writes the AVX2 kernels of package vector. Run it with go generate there.
// It is a module of its own, so that the product does not depend on avo.
//
// As in Go's assembler, the destination of an instruction comes last, and a subtraction or division
// takes its first operand from, or into, its second.
package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lanes is the number of floats in a register.
const lanes = 4

func main() {
	asm.ConstraintExpr("!purego")
	arithmetic("add", asm.VADDPD)
	arithmetic("sub", asm.VSUBPD)
	arithmetic("mul", asm.VMULPD)
	arithmetic("div", asm.VDIVPD)
	for _, f := range functions {
		f.emit()
	}
	dense("denseRow", 1)
	dense("denseRows", 4)
	sparse()
	prefetch()
	asm.Generate()
}

func begin(name, signature string) {
	asm.TEXT(name+"AVX2", attr.NOSPLIT, "func"+signature)
	asm.Pragma("noescape")
}

func base(parameter string) reg.Register   { return asm.Load(asm.Param(parameter).Base(), asm.GP64()) }
func length(parameter string) reg.Register { return asm.Load(asm.Param(parameter).Len(), asm.GP64()) }

func zero() reg.Register {
	k := asm.GP64()
	asm.XORQ(k, k)
	return k
}

func zeros() reg.VecVirtual {
	v := asm.YMM()
	asm.VXORPD(v, v, v)
	return v
}

// at addresses a float of a slice.
func at(slice, index reg.Register) operand.Mem {
	return operand.Mem{Base: slice, Index: index, Scale: 8}
}

var tables = map[string]operand.Mem{}

// table returns read-only words, which are written out once.
func table(name string, words ...uint64) operand.Mem {
	if _, known := tables[name]; !known {
		tables[name] = asm.GLOBL(name, attr.RODATA|attr.NOPTR)
		for k, word := range words {
			asm.DATA(8*k, operand.U64(word))
		}
	}
	return tables[name]
}

// bits returns a register with the same word in every lane.
func bits(word uint64) reg.VecVirtual {
	v := asm.YMM()
	asm.VBROADCASTSD(table(fmt.Sprintf("x%016x", word), word), v)
	return v
}

func constant(x float64) reg.VecVirtual { return bits(math.Float64bits(x)) }

// firstLanes addresses a mask of 2 × lanes words, of which the first count are set.
func firstLanes(count reg.Register) operand.Mem {
	words := make([]uint64, 4*lanes)
	for k := range 2 * lanes {
		words[k] = math.MaxUint64
	}
	middle, back := asm.GP64(), asm.GP64()
	asm.LEAQ(table("masks", words...).Offset(8*2*lanes), middle)
	asm.MOVQ(count, back)
	asm.NEGQ(back)
	return at(middle, back)
}

func load(from operand.Op) reg.VecVirtual {
	v := asm.YMM()
	asm.VMOVUPD(from, v)
	return v
}

func loadMasked(from operand.Mem, mask reg.VecVirtual) reg.VecVirtual {
	v := asm.YMM()
	asm.VMASKMOVPD(from, mask, v)
	return v
}
