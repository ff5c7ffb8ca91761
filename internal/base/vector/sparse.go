package vector

// cachedLength is the longest vector that is taken to stay in a core's own cache.
const cachedLength = 1 << 15

// SparseMul sets dst to the product of compressed sparse rows with x. Row k holds the entries from
// start[k] up to start[k+1]. Each row is summed in order, so the result is the same on every machine.
func SparseMul(dst []float64, start, column []int32, weight, x []float64) {
	start, weight = start[:len(dst)+1], weight[:len(column)]
	done := 0
	if len(x) > cachedLength {
		done = sparseAhead(dst, start, column, weight, x)
	}
	sparsePortable(dst[done:], start[done:], column, weight, x)
}

// Prefetch starts to bring the listed elements of a long vector into the cache, for a loop that will soon read them.
// It changes no result.
func Prefetch(x []float64, column []int32) {
	if len(x) > cachedLength {
		prefetch(x, column)
	}
}

func sparsePortable(dst []float64, start, column []int32, weight, x []float64) {
	for row := range dst {
		from, to := start[row], start[row+1]
		weights, sum := weight[from:to], 0.0
		for k, position := range column[from:to] {
			sum += float64(weights[k] * x[position]) // the conversion forbids fusing
		}
		dst[row] = sum
	}
}
