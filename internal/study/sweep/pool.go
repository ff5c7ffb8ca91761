package sweep

import (
	"context"
	"sync"

	"github.com/alphagame/alphagame/plugins"
)

// pool keeps the processes of one plugin between runs. It grows to one for each run that needs it at the same time.
type pool struct {
	plugin plugins.Plugin
	mutex  sync.Mutex
	idle   []*plugins.Client
}

// use lends a client to work. If work fails, the client is closed and a later run starts another.
func (p *pool) use(ctx context.Context, work func(*plugins.Client) error) error {
	client, err := p.take(ctx)
	if err != nil {
		return err
	}
	if err := work(client); err != nil {
		client.Close()
		return err
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, client)
	return nil
}

func (p *pool) take(ctx context.Context) (*plugins.Client, error) {
	p.mutex.Lock()
	last := len(p.idle) - 1
	if last < 0 {
		p.mutex.Unlock()
		return plugins.Start(ctx, p.plugin, plugins.Config{InProcess: true})
	}
	defer p.mutex.Unlock()
	client := p.idle[last]
	p.idle = p.idle[:last]
	return client, nil
}

// close ends the processes, all at once. None may be in use.
func (p *pool) close(closing *sync.WaitGroup) {
	for _, client := range p.idle {
		closing.Go(client.Close)
	}
	p.idle = nil
}
