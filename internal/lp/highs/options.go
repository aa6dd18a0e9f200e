package highs

import (
	"errors"
	"fmt"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/check"
)

type option struct {
	name  string
	value any
}

var options = []option{
	{"output_flag", false},
	{"threads", 1}, // the scheduler belongs to an OS thread, and goroutines move between them
	{"solver", "simplex"},
	{"primal_feasibility_tolerance", lp.Tolerance},
	{"dual_feasibility_tolerance", lp.Tolerance},
	{"small_matrix_value", check.MinEntry},
	{"no_unnecessary_rebuild_refactor", false}, // else the answer may come from worn factors, with residuals of 1e-8
}

// Values of simplex_strategy and simplex_scale_strategy.
const (
	dualSimplex, primalSimplex = 1, 4
	unscaled, equilibrated     = 0, 2
)

// method is what is quickest on triangle masters.
var method = []option{
	{"simplex_strategy", dualSimplex}, // the primal method stalls on them, even from a feasible basis
	{"simplex_scale_strategy", unscaled},
	{"presolve", "off"}, // it cannot be interrupted, and the crash basis does its work
}

// fallbacks are tried in turn, each from no basis, while HiGHS gives up without a verdict.
var fallbacks = [][]option{
	{{"simplex_scale_strategy", equilibrated}},
	{{"simplex_scale_strategy", equilibrated}, {"simplex_strategy", primalSimplex}},
	{{"simplex_scale_strategy", equilibrated}, {"presolve", "on"}},
}

func (m *model) configure() error {
	if err := errors.Join(m.set(options...), m.set(method...)); err != nil {
		return err
	}
	return m.edited("set the interrupt callback", min(
		m.lib.setCallback(m.h, interruptPointer(), m.h),
		m.lib.startCallback(m.h, callbackSimplexInterrupt)))
}

func (m *model) set(options ...option) error {
	for _, o := range options {
		result := int32(callFailed)
		switch v := o.value.(type) {
		case bool:
			var flag int32
			if v {
				flag = 1
			}
			result = m.lib.setBoolOption(m.h, o.name, flag)
		case int:
			result = m.lib.setIntOption(m.h, o.name, int32(v))
		case float64:
			result = m.lib.setDoubleOption(m.h, o.name, v)
		case string:
			result = m.lib.setStringOption(m.h, o.name, v)
		}
		if result == callFailed {
			return fmt.Errorf("highs: cannot set option %s to %v", o.name, o.value)
		}
	}
	return nil
}
