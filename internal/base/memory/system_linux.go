package memory

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"golang.org/x/sys/unix"
)

func systemLimits() []limit {
	all, used := resourceLimits(), resident()
	if size := groupLimit(); size > 0 {
		all = append(all, withMargin("the limit of this container or job", used, size-used))
	}
	if free := total("/proc/meminfo", "MemAvailable", "SwapFree"); free > 0 {
		all = append(all, withMargin("what is free on this machine", used, free))
	}
	return all
}

// Fatal returns the tightest limit at which an allocation fails, which ends a Go program. It is nil if none is set.
func Fatal() (least *Shortage) {
	for _, l := range resourceLimits() {
		if least == nil || l.used+l.room < least.AtHand {
			least = &Shortage{AtHand: l.used + l.room, Limit: l.name}
		}
	}
	return least
}

// resourceLimits are those at which an allocation fails.
func resourceLimits() (all []limit) {
	for _, r := range []struct {
		resource      int
		name, measure string
	}{{unix.RLIMIT_DATA, "ulimit -d", "VmData"}, {unix.RLIMIT_AS, "ulimit -v", "VmSize"}} {
		var set unix.Rlimit
		if unix.Getrlimit(r.resource, &set) != nil || set.Cur == unix.RLIM_INFINITY {
			continue
		}
		taken := total("/proc/self/status", r.measure) - measure(heapFree, heapReleased)
		all = append(all, withMargin(r.name, inUse(), float64(set.Cur)-taken))
	}
	return all
}

// groupLimit is 0 if the control group has none.
var groupLimit = sync.OnceValue(func() float64 {
	size, _ := memlimit.FromCgroup() // it is 0 with any error
	return float64(size)
})

// withMargin keeps a share of the memory for the runtime's threads, for what is taken without asking, and for stopping.
func withMargin(name string, used, free float64) limit {
	const marginShare, mostMargin = 1.0 / 24, 256 << 20
	margin := min(marginShare*(used+free), mostMargin)
	return limit{name: name, used: used, room: free - margin, margin: margin}
}

// resident is the memory of this process and of its children, without the files that the system can drop.
func resident() float64 {
	used := total("/proc/self/status", "RssAnon")
	lists, _ := filepath.Glob("/proc/self/task/*/children") // the pattern is sound
	for _, list := range lists {
		children, _ := os.ReadFile(list) // a thread may have ended
		for child := range strings.FieldsSeq(string(children)) {
			used += total("/proc/"+child+"/status", "RssAnon")
		}
	}
	return used
}

// total adds up lines such as "VmData:  120 kB". What is not there counts as 0.
func total(path string, keys ...string) (sum float64) {
	const kilobyte = 1024
	text, _ := os.ReadFile(path)
	for _, key := range keys {
		var value float64
		_, rest, _ := bytes.Cut(text, []byte("\n"+key+":"))
		_, _ = fmt.Fscan(bytes.NewReader(rest), &value)
		sum += kilobyte * value
	}
	return sum
}
