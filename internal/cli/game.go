package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/proof"
)

// gameFlags holds the flags of bound that state a game.
type gameFlags struct {
	rule                     ruleFlags // for --objective
	sites, grid              string
	needs, weights           []string
	privateNeeds, facilities int
	anonymous, randomized    bool
}

func (g *gameFlags) register(c *cobra.Command) {
	f := c.Flags()
	f.StringVar(&g.sites, "sites", "", "the `positions` of the sites, as in 0,5,5,12")
	f.StringVar(&g.grid, "grid", "", "the `positions` that an agent can have and report, as in 0,2,4")
	f.StringSliceVar(&g.needs, "needs", nil,
		"the `needs` of the agents, each F1, F2, both or private, as in F1,F2,both")
	f.IntVar(&g.privateNeeds, "private-needs", 0,
		"in place of --needs, a `number` of agents who report their needs too")
	f.StringSliceVar(&g.weights, "weights", nil, "the `weights` of the agents (default: 1 each)")
	f.IntVar(&g.facilities, "facilities", 2, "the `number` of facilities, 1 or 2")
	g.rule.registerObjective(c)
	f.BoolVar(&g.anonymous, "anonymous", false,
		"admit only rules that treat agents of the same need and weight alike")
	f.BoolVar(&g.randomized, "randomized", false,
		"admit rules that draw lots, and are strategyproof in expectation")
}

// changed returns the name of one of the flags that was given, if any was.
func (*gameFlags) changed(c *cobra.Command) string {
	for _, name := range []string{
		"sites", "grid", "needs", "private-needs", "weights", "facilities", "objective",
		"anonymous", "randomized",
	} {
		if c.Flags().Changed(name) {
			return name
		}
	}
	return ""
}

func (g *gameFlags) parse(c *cobra.Command) (game proof.Game, err error) {
	if err := required(c, "sites", "grid"); err != nil {
		return game, err
	}
	objective, err := catalog.ParseObjective(g.rule.Objective)
	if err != nil {
		return game, err
	}
	game = proof.Game{
		Objective:  objective.String(),
		Facilities: g.facilities,
		Anonymous:  g.anonymous,
		Randomized: g.randomized,
	}
	if game.Sites, err = input.Positions("--sites", g.sites); err != nil {
		return game, err
	}
	if game.Grid, err = input.Positions("--grid", g.grid); err != nil {
		return game, err
	}
	slices.Sort(game.Sites)
	slices.Sort(game.Grid)
	if game.Needs, err = g.parseNeeds(c); err != nil {
		return game, err
	}
	if game.Weights, err = g.parseWeights(len(game.Needs)); err != nil {
		return game, err
	}
	return game, game.Check()
}

var needSpellings = map[string]string{
	"f1":      proof.First,
	"f2":      proof.Second,
	"both":    proof.Both,
	"all":     proof.Both,
	"private": proof.Private,
}

func (g *gameFlags) parseNeeds(c *cobra.Command) ([]string, error) {
	public, private := c.Flags().Changed("needs"), c.Flags().Changed("private-needs")
	switch {
	case public && private:
		return nil, errors.New("--private-needs takes the place of --needs; " +
			"give one, or mix them as in --needs F1,private")
	case !public && !private:
		return nil, fmt.Errorf("%w, or --private-needs N", required(c, "needs"))
	case private && (g.privateNeeds < 1 || g.privateNeeds > proof.MaxAgents):
		return nil, fmt.Errorf("--private-needs %d is past the limits; use 1 to %d agents",
			g.privateNeeds, proof.MaxAgents)
	case private:
		return slices.Repeat([]string{proof.Private}, g.privateNeeds), nil
	}
	var needs []string
	for _, need := range g.needs {
		needs = append(needs, cmp.Or(needSpellings[strings.ToLower(strings.TrimSpace(need))], need))
	}
	return needs, nil
}

func (g *gameFlags) parseWeights(agents int) ([]truesite.Weight, error) {
	if g.weights == nil {
		return slices.Repeat([]truesite.Weight{truesite.Person}, agents), nil
	}
	var weights []truesite.Weight
	for _, text := range g.weights {
		w, err := truesite.ParseWeight(strings.TrimSpace(text))
		if err != nil {
			return nil, fmt.Errorf("--weights: %w; list numbers as in 1,2.5", err)
		}
		weights = append(weights, w)
	}
	return weights, nil
}
