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
	running.Store(m.h, ctx.Done())
	defer running.Delete(m.h)

	var s lp.Solution
	m.lib.run(m.h)
	s.Iterations += m.iterations()
	switch status := m.lib.modelStatus(m.h); {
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

// iterations is the count of the last run, or 0 if HiGHS kept none.
func (m *model) iterations() int {
	var n int32
	m.lib.intInfo(m.h, "simplex_iteration_count", &n)
	return int(max(n, 0))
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
