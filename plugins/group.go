package plugins

import (
	"context"
	"errors"
	"sync"
)

// Group is the plugins that one piece of work has started, so that they can be ended without its help.
// The zero value is ready for use.
type Group struct {
	mutex     sync.Mutex
	processes []*process
	dismissed bool
}

type groupKey struct{}

var errDismissed = errors.New("was dismissed")

// WithGroup returns a context under which [Start] adds each plugin to a group.
func WithGroup(ctx context.Context, g *Group) context.Context {
	return context.WithValue(ctx, groupKey{}, g)
}

// join adds a running process to the group of ctx, if it has one.
func (p *process) join(ctx context.Context) {
	g, _ := ctx.Value(groupKey{}).(*Group)
	if g == nil {
		return
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.processes = append(g.processes, p)
	if g.dismissed {
		p.fail(errDismissed)
	}
}

// Dismiss ends the plugins as [Client.Close] does, and returns when they have gone. A solve that is under way returns
// at once, with the last reported profile and the status Cancelled.
func (g *Group) Dismiss() {
	g.mutex.Lock()
	g.dismissed = true
	processes := g.processes
	g.mutex.Unlock()
	for _, p := range processes {
		p.fail(errDismissed)
	}
	for _, p := range processes {
		<-p.exited
	}
}
