package eject

import (
	"testing"

	"github.com/minic-solver/minic/internal/engine"
	"github.com/minic-solver/minic/internal/engine/enginetest"
)

func TestFindsSmallOptima(t *testing.T) { enginetest.CheckImprover(t, &Kind, enginetest.Modest) }

func TestFindsSmallOptimaWithCostsOfAnyScale(t *testing.T) {
	enginetest.CheckImprover(t, &Kind, func(seed int) *engine.Core {
		return enginetest.Core(enginetest.Small(seed), nil)
	})
}
