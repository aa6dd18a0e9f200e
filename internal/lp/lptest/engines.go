// Package lptest supplies tests with the LP engines, with seeded models, and with an independent check of optimality.
package lptest

import (
	"errors"
	"os"
	"testing"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/highs"
	"github.com/mwtcg/mwtcg/internal/lp/simplex"
)

// Engines returns the engines under the names "builtin" and "highs". Where HiGHS is not installed it is left out,
// unless MWTCG_REQUIRE_HIGHS is 1, which fails the test. So does an MWTCG_HIGHS that cannot be loaded.
func Engines(t testing.TB) map[string]lp.Engine {
	t.Helper()
	engines := map[string]lp.Engine{"builtin": simplex.New}
	switch engine, err := highs.Load(); {
	case err == nil:
		engines["highs"] = engine
	case errors.Is(err, highs.ErrNotFound) && os.Getenv("MWTCG_REQUIRE_HIGHS") != "1":
		t.Logf("skipping HiGHS: %v", err)
	default:
		t.Fatalf("HiGHS is required: %v", err)
	}
	return engines
}
