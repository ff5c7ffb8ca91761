package parallel

import (
	"sync/atomic"
	"time"
)

// Waking a thread takes as long as a tenth of a pass over a dense network, and passes come back to back.
// So one worker stays awake a moment for the next job, and the caller does for the last worker.
const moment = 100 * time.Microsecond

// mailbox is nil, or listening, or a job for the worker that was listening.
var (
	mailbox   atomic.Pointer[func()]
	listening = new(func())
)

// launch runs a job on another goroutine.
func launch(job func()) {
	if !mailbox.CompareAndSwap(listening, &job) {
		go serve(job)
	}
}

func serve(job func()) {
	for job(); mailbox.CompareAndSwap(nil, listening); job() {
		spin(func() bool { return mailbox.Load() != listening })
		if mailbox.CompareAndSwap(listening, nil) {
			return
		}
		job = *mailbox.Swap(nil)
	}
}

// spin waits until done, but only for a moment.
func spin(done func() bool) {
	for began := time.Now(); !done() && time.Since(began) < moment; {
	}
}
