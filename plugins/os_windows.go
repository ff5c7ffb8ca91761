package plugins

import (
	"os"
	"syscall"
	"time"
)

// processAttributes keeps the console's Ctrl-C from a plugin.
func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// guardGroup does nothing: on Windows a plugin must end its own children.
func guardGroup(*os.Process) (end func()) { return func() {} }

func processorTime() time.Duration {
	var creation, exit, kernel, user syscall.Filetime
	self, _ := syscall.GetCurrentProcess() // neither call can fail for the current process
	_ = syscall.GetProcessTimes(self, &creation, &exit, &kernel, &user)
	return duration(kernel) + duration(user)
}

func duration(t syscall.Filetime) time.Duration {
	return 100 * time.Duration(int64(t.HighDateTime)<<32|int64(t.LowDateTime))
}

func socketParent() string { return os.TempDir() }
