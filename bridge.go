package truesite

import (
	"github.com/truesite/truesite/internal/bridge"
	"github.com/truesite/truesite/internal/index"
)

func init() {
	bridge.DeclaredOnLine = declared
	bridge.FromBlocks = func(facilities int, sites any, blocks []index.Block) (any, error) {
		line, err := newLine(facilities, sites.([]Site))
		if err != nil {
			return nil, err
		}
		return line.populate(blocks)
	}
}
