package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// value is an expression over four lanes. Making one emits its instructions.
type value = reg.VecVirtual

// binary emits an instruction that computes x ∘ y.
func binary(instruction func(...operand.Op), x, y value) value {
	z := asm.YMM()
	instruction(y, x, z)
	return z
}

func add(x, y value) value { return binary(asm.VADDPD, x, y) }
func sub(x, y value) value { return binary(asm.VSUBPD, x, y) }
func mul(x, y value) value { return binary(asm.VMULPD, x, y) }
func div(x, y value) value { return binary(asm.VDIVPD, x, y) }
func and(x, y value) value { return binary(asm.VANDPD, x, y) }
func or(x, y value) value  { return binary(asm.VORPD, x, y) }
func xor(x, y value) value { return binary(asm.VXORPD, x, y) }

// fma is x × y + z, rounded once. It overwrites x.
func fma(x, y, z value) value {
	asm.VFMADD213PD(z, y, x)
	return x
}

const signBit = 1 << 63

func abs(x value) value    { return and(x, bits(signBit-1)) }
func negate(x value) value { return xor(x, bits(signBit)) }
func sign(x value) value   { return and(x, bits(signBit)) }

// elementwise emits a loop that sets dst to body of the named slices. The last few elements pass
// through the same instructions as the rest, with ones in the spare lanes.
func elementwise(names []string, body func(inputs []value) value) {
	dst, left, k := base("dst"), length("dst"), zero()
	slices, inputs := make([]reg.Register, len(names)), make([]value, len(names))
	for n, name := range names {
		slices[n], inputs[n] = base(name), asm.YMM()
	}
	mask := zeros()

	asm.Label("next")
	asm.CMPQ(left, operand.Imm(lanes))
	asm.JLT(operand.LabelRef("load_last"))
	for n, slice := range slices {
		asm.VMOVUPD(at(slice, k), inputs[n])
	}
	asm.Label("compute")
	result := body(inputs)
	asm.SUBQ(operand.Imm(lanes), left)
	asm.JLT(operand.LabelRef("store_last"))
	asm.VMOVUPD(result, at(dst, k))
	asm.ADDQ(operand.Imm(lanes), k)
	asm.JMP(operand.LabelRef("next"))

	asm.Label("load_last")
	asm.TESTQ(left, left)
	asm.JZ(operand.LabelRef("done"))
	asm.VMOVUPD(firstLanes(left), mask)
	for n, slice := range slices {
		asm.VBLENDVPD(mask, loadMasked(at(slice, k), mask), constant(1), inputs[n])
	}
	asm.JMP(operand.LabelRef("compute"))
	asm.Label("store_last")
	asm.VMASKMOVPD(result, mask, at(dst, k))
	asm.Label("done")
}

func arithmetic(name string, instruction func(...operand.Op)) {
	begin(name, "(dst, x, y []float64)")
	elementwise([]string{"x", "y"}, func(inputs []value) value { return binary(instruction, inputs[0], inputs[1]) })
	asm.VZEROUPPER()
	asm.RET()
}

// function is a kernel of one argument. It reports whether any argument was NaN or outside [low, high].
type function struct {
	name string
	body func(x value) value
}

func (f function) emit() {
	const notAtLeast, notAtMost = 0x19, 0x16 // both hold for NaN
	begin(f.name, "(dst, x []float64, low, high float64) (outside bool)")
	low, high, outside := broadcast("low"), broadcast("high"), zeros()
	elementwise([]string{"x"}, func(inputs []value) value {
		below, above := asm.YMM(), asm.YMM()
		asm.VCMPPD(operand.Imm(notAtLeast), low, inputs[0], below)
		asm.VCMPPD(operand.Imm(notAtMost), high, inputs[0], above)
		asm.VORPD(or(below, above), outside, outside)
		return f.body(inputs[0])
	})
	found := asm.GP8()
	asm.VTESTPD(outside, outside)
	asm.SETNE(found)
	asm.Store(found, asm.Return("outside"))
	asm.VZEROUPPER()
	asm.RET()
}

func broadcast(parameter string) value {
	v := asm.YMM()
	asm.VBROADCASTSD(asm.Load(asm.Param(parameter), asm.XMM()), v)
	return v
}
