// Package engines picks an LP engine by name.
package engines

import (
	"errors"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/highs"
	"github.com/mwtcg/mwtcg/internal/lp/simplex"
)

// Choose returns the engine "highs" or "builtin", with its name. For "auto" it returns HiGHS where that is found.
func Choose(choice string) (engine lp.Engine, name string, err error) {
	if choice != "builtin" {
		if engine, err = highs.Load(); choice != "auto" || !errors.Is(err, highs.ErrNotFound) {
			return engine, "highs", err
		}
	}
	return simplex.New, "builtin", nil
}

// OwnProcess lets the engines change settings of the whole process. Only a command may call it.
func OwnProcess() { highs.OwnProcess() }
