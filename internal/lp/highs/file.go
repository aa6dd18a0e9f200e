package highs

import (
	"errors"
	"fmt"
)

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
