//go:build !linux

package memory

import "github.com/pbnjay/memory"

// systemLimits counts all of the machine's memory, since these systems make room by swapping.
func systemLimits() []limit {
	total, used := float64(memory.TotalMemory()), inUse()
	if total == 0 {
		return nil
	}
	return []limit{{name: "the size of this machine", used: used, room: total - used}}
}
