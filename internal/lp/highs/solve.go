package highs

import (
	"context"
	"errors"
	"fmt"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/check"
)

func (m *model) Solve(ctx context.Context) (lp.Solution, error) {
	switch {
	case m.shape.Closed:
		return lp.Solution{}, check.ErrClosed
	case m.broken != nil:
		return lp.Solution{}, m.broken
	case ctx.Err() != nil:
		return lp.Solution{}, ctx.Err()
	case m.shape.Columns == 0 && m.excludesZero:
		return lp.Solution{Status: lp.Infeasible}, nil
	case m.shape.Columns == 0:
		return lp.Solution{Primal: []float64{}, Dual: make([]float64, m.shape.Rows)}, nil
	}
	if m.start != nil {
		if err := m.crash(); err != nil {
			return lp.Solution{}, err
		}
	}
	running.Store(m.h, ctx)
	defer running.Delete(m.h)

	var s lp.Solution
	status := m.run(&s)
	for _, fallback := range fallbacks {
		if decided(status) || ctx.Err() != nil {
			break
		}
		if err := m.set(fallback...); err != nil {
			return s, err
		}
		m.lib.clearSolver(m.h)
		status = m.run(&s)
		if err := m.set(method...); err != nil {
			return s, err
		}
	}
	switch {
	case status == statusOptimal:
		err := m.read(&s)
		return s, err
	case status == statusInfeasible:
		s.Status = lp.Infeasible
	case status == statusUnbounded:
		s.Status = lp.Unbounded
	case ctx.Err() != nil:
		return s, ctx.Err()
	default:
		return s, fmt.Errorf("highs: the solve ended with model status %d", status)
	}
	return s, nil
}

// run solves once, and adds to the iterations of s. The status says all that the call's own result would.
func (m *model) run(s *lp.Solution) (status int32) {
	m.lib.run(m.h)
	var iterations int32 // stays 0 if HiGHS kept no count
	m.lib.intInfo(m.h, "simplex_iteration_count", &iterations)
	s.Iterations += int(max(iterations, 0))
	return m.lib.modelStatus(m.h)
}

func decided(status int32) bool {
	return status == statusOptimal || status == statusInfeasible || status == statusUnbounded
}

func (m *model) read(s *lp.Solution) error {
	s.Primal = make([]float64, m.shape.Columns)
	s.Dual = make([]float64, m.shape.Rows)
	if m.lib.solution(m.h, s.Primal, nil, nil, s.Dual) == callFailed ||
		m.lib.doubleInfo(m.h, "objective_function_value", &s.Objective) == callFailed {
		return errors.New("highs: cannot read the solution")
	}
	return nil
}

// SolveFile has HiGHS read an MPS or LP file, and returns its optimum. Integer variables are respected.
func SolveFile(path string) (objective float64, err error) {
	lib, err := loadOnce()
	if err != nil {
		return 0, err
	}
	m := &model{lib: lib, h: lib.create()}
	if m.h == 0 {
		return 0, errors.New("highs: cannot create a model")
	}
	defer m.Close()
	err = m.set(option{"output_flag", false}, option{"threads", 1}, option{"mip_rel_gap", 0.0}, option{"mip_abs_gap", 0.0})
	if err != nil {
		return 0, err
	}
	if lib.readModel(m.h, path) == callFailed {
		return 0, fmt.Errorf("highs: cannot read %s", path)
	}
	lib.run(m.h)
	status := lib.modelStatus(m.h)
	if status != statusOptimal || lib.doubleInfo(m.h, "objective_function_value", &objective) == callFailed {
		return 0, fmt.Errorf("highs: the solve ended with model status %d", status)
	}
	return objective, nil
}
