package plugins

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"google.golang.org/protobuf/proto"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// guestPrefix starts the name by which Find knows a guest.
const guestPrefix = "@"

// A Guest is a solver inside the program that started this one, such as a function in a notebook. It sends the messages
// of a plugin, but by turns: the host replies to each but the Result, with Answers or with Cancel.
// Its program is its user's own, so it is neither watched nor ended.
type Guest struct {
	// Description is the protocol's message of that name.
	Description []byte
	// Exchange sends a HostMessage, and returns the PluginMessage that follows.
	Exchange func(message []byte) ([]byte, error)
	// Turn is held during a solve. Guests whose messages take one way share it.
	Turn *sync.Mutex
}

type guestsKey struct{}

// WithGuests returns a context in which [Start] has each guest as the plugin "@" followed by its key.
func WithGuests(ctx context.Context, guests map[string]*Guest) context.Context {
	return context.WithValue(ctx, guestsKey{}, guests)
}

func (p Plugin) isGuest() bool { return p.Path == "" && strings.HasPrefix(p.Name, guestPrefix) }

func startGuest(ctx context.Context, plugin Plugin, config Config) (*Client, error) {
	guests, _ := ctx.Value(guestsKey{}).(map[string]*Guest)
	guest := guests[strings.TrimPrefix(plugin.Name, guestPrefix)]
	if guest == nil {
		found, skipped := scan()
		return nil, unknownSolver(plugin.Name, found, skipped)
	}
	var description wire.Description
	if err := proto.Unmarshal(guest.Description, &description); err != nil {
		return nil, err
	}
	info, err := decodeInfo(&description)
	if err != nil {
		return nil, &Failure{Solver: description.Name, Cause: err.Error()}
	}
	return &Client{name: info.Name, config: config, info: info, guest: guest}, nil
}

func (g *Guest) solve(ctx context.Context, s *session) (solvers.Result, error) {
	g.Turn.Lock()
	defer g.Turn.Unlock()
	result, err := g.converse(ctx, s)
	if err != nil {
		return result, &Failure{Solver: s.client.name, Cause: oneLine(err.Error()), Profile: s.lastProfile, Iterations: s.lastIteration}
	}
	return result, nil
}

// converse hears a guest out even after its fault, so that it is ready for another solve.
func (g *Guest) converse(ctx context.Context, s *session) (result solvers.Result, fault error) {
	reply := s.problemMessage()
	for {
		message, err := g.exchange(reply)
		if err != nil {
			return result, fmt.Errorf("cannot be reached: %w", err)
		}
		if fault == nil && message.GetResult() != nil {
			return s.decodeResult(message.GetResult())
		} else if message.GetResult() != nil {
			return result, fault
		}
		var answers *wire.Answers
		if fault == nil && message.GetProgress() != nil {
			fault = s.noteProgress(ctx, message.GetProgress())
		} else if fault == nil {
			answers, fault = s.oracle.answerAll(context.WithoutCancel(ctx), message.GetQuestions())
		}
		reply = &wire.HostMessage{Body: &wire.HostMessage_Answers{Answers: answers}}
		if fault != nil || ctx.Err() != nil {
			reply.Body = &wire.HostMessage_Cancel{Cancel: &wire.Cancel{}}
		}
	}
}

func (g *Guest) exchange(message *wire.HostMessage) (*wire.PluginMessage, error) {
	sent, err := proto.Marshal(message)
	if err != nil {
		return nil, err
	}
	received, err := g.Exchange(sent)
	if err != nil {
		return nil, err
	}
	var reply wire.PluginMessage
	return &reply, proto.Unmarshal(received, &reply)
}

// Answer takes the protocol's Questions about a game, outside any solve, and returns its Answers.
// The first question must hold a profile.
func Answer(ctx context.Context, game solvers.Game, questions []byte) ([]byte, error) {
	var batch wire.Questions
	if err := proto.Unmarshal(questions, &batch); err != nil {
		return nil, err
	}
	if len(batch.Questions) > 0 && len(batch.Questions[0].Profile) == 0 {
		return nil, errors.New("asked about an empty profile")
	}
	answers, err := (&oracle{game: game}).answerAll(ctx, &batch)
	if err != nil {
		return nil, err
	}
	return proto.Marshal(answers)
}
