package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// step is the number of floats in a cache line. A dense row is padded with zeros to a multiple of it.
const step = 2 * lanes

// dense emits the product of a few rows with x. They share the loads of x, and keep several streams from
// memory going. Each row is summed in the same order whatever their number.
func dense(name string, count int) {
	begin(name, "(dst, rows []float64, stride int, x []float64)")
	x, left, k := base("x"), length("x"), zero()
	stride := asm.Load(asm.Param("stride"), asm.GP64())
	rows, sums := []reg.Register{base("rows")}, [][2]value{{zeros(), zeros()}}
	for len(rows) < count {
		next := asm.GP64()
		asm.LEAQ(at(rows[len(rows)-1], stride), next)
		rows, sums = append(rows, next), append(sums, [2]value{zeros(), zeros()})
	}
	accumulate := func(fetch func(offset int) value) {
		for half := range 2 {
			offset := 8 * lanes * half
			factor := fetch(offset)
			for n, row := range rows {
				asm.VFMADD231PD(at(row, k).Offset(offset), factor, sums[n][half])
			}
		}
	}

	asm.JMP(operand.LabelRef("test"))
	asm.Label("next")
	accumulate(func(offset int) value { return load(at(x, k).Offset(offset)) })
	asm.ADDQ(operand.Imm(step), k)
	asm.Label("test")
	asm.SUBQ(operand.Imm(step), left)
	asm.JGE(operand.LabelRef("next"))
	asm.ADDQ(operand.Imm(step), left)
	asm.JZ(operand.LabelRef("done"))
	mask := firstLanes(left)
	accumulate(func(offset int) value { return loadMasked(at(x, k).Offset(offset), load(mask.Offset(offset))) })

	asm.Label("done")
	dst := base("dst")
	for n, halves := range sums {
		asm.VMOVSD(sumOfLanes(add(halves[0], halves[1])), operand.Mem{Base: dst, Disp: 8 * n})
	}
	asm.VZEROUPPER()
	asm.RET()
}

func sumOfLanes(v value) reg.Register {
	pair, upper := asm.XMM(), asm.XMM()
	asm.VEXTRACTF128(operand.Imm(1), v, pair)
	asm.VADDPD(v.AsX(), pair, pair)
	asm.VUNPCKHPD(pair, pair, upper)
	asm.VADDSD(upper, pair, pair)
	return pair
}

// How far the sparse kernel looks ahead, in entries.
const (
	gatherAhead = 64
	streamAhead = 256
)

// sparse emits the product of compressed rows with x, summed in order and not fused, as a plain loop would.
// Its time goes to waiting for x, so it asks for each element well ahead, and marks the matrix as read once
// so that it does not push x out of the cache. Gather instructions would wait just as long.
//
// It stops at the first row from which it would read out of bounds.
func sparse() {
	begin("sparse", "(dst []float64, start, column []int32, weight, x []float64) (done int)")
	dst, start, column, weight, x := base("dst"), base("start"), base("column"), base("weight"), base("x")
	rows, limit, width := length("dst"), length("column"), length("x")
	row, k, end, index := zero(), asm.GP64(), asm.GP64(), asm.GP64()
	entry := operand.Mem{Base: column, Index: k, Scale: 4}
	sum, term := asm.XMM(), asm.XMM()
	asm.SUBQ(operand.Imm(gatherAhead), limit)
	asm.MOVLQZX(operand.Mem{Base: start}, k)

	asm.Label("row")
	asm.CMPQ(row, rows)
	asm.JGE(operand.LabelRef("done"))
	asm.MOVLQZX(operand.Mem{Base: start, Index: row, Scale: 4, Disp: 4}, end)
	asm.CMPQ(end, limit)
	asm.JGT(operand.LabelRef("done"))
	asm.PREFETCHNTA(at(weight, k).Offset(8 * streamAhead))
	asm.PREFETCHNTA(at(weight, k).Offset(8 * (streamAhead + step)))
	asm.PREFETCHNTA(entry.Offset(4 * (streamAhead + 2*gatherAhead)))
	asm.VXORPD(sum, sum, sum)
	asm.CMPQ(k, end)
	asm.JGE(operand.LabelRef("store"))

	asm.Label("entry")
	asm.MOVLQZX(entry.Offset(4*gatherAhead), index)
	asm.PREFETCHT0(at(x, index))
	asm.MOVLQZX(entry, index)
	asm.CMPQ(index, width)
	asm.JGE(operand.LabelRef("done"))
	asm.VMOVSD(at(x, index), term)
	asm.VMULSD(at(weight, k), term, term)
	asm.VADDSD(term, sum, sum)
	asm.INCQ(k)
	asm.CMPQ(k, end)
	asm.JLT(operand.LabelRef("entry"))

	asm.Label("store")
	asm.VMOVSD(sum, at(dst, row))
	asm.INCQ(row)
	asm.JMP(operand.LabelRef("row"))
	asm.Label("done")
	asm.Store(row, asm.Return("done"))
	asm.RET()
}

// prefetch emits a request for each listed element of x. A request never faults, wherever it points.
func prefetch() {
	begin("prefetch", "(x []float64, column []int32)")
	x, column, left, index := base("x"), base("column"), length("column"), asm.GP64()
	asm.JMP(operand.LabelRef("test"))
	asm.Label("next")
	asm.MOVLQZX(operand.Mem{Base: column, Index: left, Scale: 4}, index)
	asm.PREFETCHT0(at(x, index))
	asm.Label("test")
	asm.DECQ(left)
	asm.JGE(operand.LabelRef("next"))
	asm.RET()
}
