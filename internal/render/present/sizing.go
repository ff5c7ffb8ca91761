package present

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
)

// Sizing says which actions size which nodes of a game's network. A node stands for the player with its label.
type Sizing struct {
	game    *interp.Game
	network interp.Network
	actions [][]int  // by node
	groups  []string // the declarations of those actions
	summed  bool     // some node has several
	absent  int      // the players that have such an action and are no node
}

// NewSizing matches a network to a declaration of actions, or says why it cannot be drawn.
// Without names it takes the last network, and the only declaration that each node has.
func NewSizing(game *interp.Game, networkName, group string) (*Sizing, error) {
	n, err := chooseNetwork(game, networkName)
	if err != nil {
		return nil, err
	}
	if n.Network.Nodes.Len() > plot.MostNodes || n.Network.Arcs() > plot.MostArcs {
		return nil, fmt.Errorf("a drawing takes at most %s nodes and %s arcs, and %s has %s and %s", text.Integer(plot.MostNodes),
			text.Integer(plot.MostArcs), n.Name, text.Integer(n.Network.Nodes.Len()), text.Integer(n.Network.Arcs()))
	}
	if groups := actionGroups(game); group != "" && !slices.Contains(groups, group) {
		return nil, fmt.Errorf("the game declares no action %s, only %s", text.Quote(group), text.List(groups))
	}
	s := &Sizing{game: game, network: n, actions: make([][]int, n.Network.Nodes.Len())}
	lastAbsent := -1
	for action, player := range game.Owners() {
		if group != "" && game.ActionGroup(action) != group {
			continue
		}
		if node, found := s.nodeOf(action); found {
			s.actions[node] = append(s.actions[node], action)
		} else if player != lastAbsent {
			s.absent++
			lastAbsent = player
		}
	}
	return s, s.findGroups()
}

func chooseNetwork(game *interp.Game, name string) (interp.Network, error) {
	var names []string
	for _, n := range slices.Backward(game.Networks()) {
		if name == "" || n.Name == name {
			return n, nil
		}
		names = slices.Insert(names, 0, n.Name)
	}
	if names == nil {
		return interp.Network{}, errors.New("the game declares no network to draw")
	}
	return interp.Network{}, fmt.Errorf("the game declares no network %s, only %s", text.Quote(name), text.List(names))
}

func actionGroups(game *interp.Game) (groups []string) {
	for action := range game.Size() {
		if group := game.ActionGroup(action); !slices.Contains(groups, group) {
			groups = append(groups, group)
		}
	}
	return groups
}

// nodeOf finds an action's player among the nodes.
func (s *Sizing) nodeOf(action int) (node int, found bool) {
	player := s.game.Player(s.game.Owners()[action])
	// Where groups share labels, the player buyers.1 has the label 1.
	if _, label, cut := strings.Cut(player, "."); cut && !slices.Contains(s.game.ActionLabels(action), player) {
		player = label
	}
	return s.network.Network.Nodes.Find(player)
}

// findGroups refuses to add up the actions of different declarations, which need not have one unit.
func (s *Sizing) findGroups() error {
	for node, actions := range s.actions {
		for _, action := range actions {
			first, group := s.game.ActionGroup(actions[0]), s.game.ActionGroup(action)
			if group != first {
				return fmt.Errorf("node %s has the actions %s and %s; choose the one that sizes it, as in --action %s",
					text.Label(s.network.Network.Nodes.Text(node)), first, group, first)
			}
			if !slices.Contains(s.groups, group) {
				s.groups = append(s.groups, group)
			}
		}
		s.summed = s.summed || len(actions) > 1
	}
	if s.groups == nil {
		return fmt.Errorf("no node of %s has the label of a player with an action to size it by", s.network.Name)
	}
	return nil
}

// Draw draws the network at a profile.
func (s *Sizing) Draw(ctx context.Context, at []float64, equilibrium bool) Drawing {
	values := make([]float64, len(s.actions))
	for node, actions := range s.actions {
		if actions == nil {
			values[node] = math.NaN()
		}
		for _, action := range actions {
			values[node] += at[action]
		}
	}
	of, where := strings.Join(s.groups, " or "), "at a verified equilibrium"
	if s.summed {
		of = "total " + of
	}
	if !equilibrium {
		where = "at a profile that is not a verified equilibrium"
	}
	note := fmt.Sprintf("Area shows %s %s.", of, where)
	if s.absent > 0 {
		note += fmt.Sprintf(" Left out: %s with no node.", text.Count(s.absent, "player"))
	}
	caption := []string{fmt.Sprintf("The network %s, with each player's node sized by its %s %s.", s.network.Name, of, where)}
	if equilibrium {
		caption = append(caption, limitNotes(s.game, "It", profile.AtUpperLimit(s.game, at))...)
	}
	return Drawing{
		Figure:  plot.Network{Network: s.network.Network, Values: values, Of: of, Note: note}.Figure(ctx),
		Caption: strings.Join(caption, " "),
		At:      at,
	}
}

// drawNetwork draws the last network, if the game has one, by the first declaration of actions that fits it.
func (f *findings) drawNetwork(ctx context.Context, page *document.Page) {
	const mostNodes, mostArcs = 1000, 5000 // which add about a megabyte to the page
	n, err := chooseNetwork(f.game, "")
	if err != nil {
		return
	}
	if n.Network.Nodes.Len() > mostNodes || n.Network.Arcs() > mostArcs {
		page.Say("The network %s is too large to draw here. alphagame plot --show network takes up to %s nodes and %s arcs.",
			n.Name, text.Integer(plot.MostNodes), text.Integer(plot.MostArcs))
		return
	}
	for _, group := range slices.Insert(actionGroups(f.game), 0, "") {
		if sizing, err := NewSizing(f.game, n.Name, group); err == nil {
			best := f.solution.Best
			page.Add(sizing.Draw(ctx, best.Profile, best.Equilibrium && !f.solution.Hollow()).block())
			return
		}
	}
}
