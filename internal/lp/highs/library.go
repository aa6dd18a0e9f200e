package highs

import (
	"context"
	"sync"
)

// library is the part of the C API that the engine uses. A uintptr is a HiGHS instance, and an int32 a HighsInt.
type library struct {
	tame func() // sets up the C allocator, once

	create          func() uintptr
	destroy         func(h uintptr)
	sizeofInt       func(h uintptr) int32
	setBoolOption   func(h uintptr, name string, value int32) int32
	setIntOption    func(h uintptr, name string, value int32) int32
	setDoubleOption func(h uintptr, name string, value float64) int32
	setStringOption func(h uintptr, name, value string) int32
	setCallback     func(h, callback, data uintptr) int32
	startCallback   func(h uintptr, kind int32) int32
	addRows         func(h uintptr, n int32, lo, up []float64, nnz int32, start, index []int32, a []float64) int32
	addCols         func(h uintptr, n int32, c, lo, up []float64, nnz int32, start, index []int32, a []float64) int32
	changeCosts     func(h uintptr, n int32, columns []int32, costs []float64) int32
	changeBounds    func(h uintptr, n int32, columns []int32, lower, upper []float64) int32
	setBasis        func(h uintptr, columns, rows []int32) int32
	readModel       func(h uintptr, path string) int32
	clearSolver     func(h uintptr) int32
	run             func(h uintptr) int32
	modelStatus     func(h uintptr) int32
	intInfo         func(h uintptr, name string, value *int32) int32
	doubleInfo      func(h uintptr, name string, value *float64) int32
	solution        func(h uintptr, primal, reducedCost, activity, dual []float64) int32
}

type symbol struct {
	name     string
	function any // points to a field of library
}

func (l *library) symbols() []symbol {
	return []symbol{
		{"Highs_create", &l.create},
		{"Highs_destroy", &l.destroy},
		{"Highs_getSizeofHighsInt", &l.sizeofInt},
		{"Highs_setBoolOptionValue", &l.setBoolOption},
		{"Highs_setIntOptionValue", &l.setIntOption},
		{"Highs_setDoubleOptionValue", &l.setDoubleOption},
		{"Highs_setStringOptionValue", &l.setStringOption},
		{"Highs_setCallback", &l.setCallback},
		{"Highs_startCallback", &l.startCallback},
		{"Highs_addRows", &l.addRows},
		{"Highs_addCols", &l.addCols},
		{"Highs_changeColsCostBySet", &l.changeCosts},
		{"Highs_changeColsBoundsBySet", &l.changeBounds},
		{"Highs_setBasis", &l.setBasis},
		{"Highs_readModel", &l.readModel},
		{"Highs_clearSolver", &l.clearSolver},
		{"Highs_run", &l.run},
		{"Highs_getModelStatus", &l.modelStatus},
		{"Highs_getIntInfoValue", &l.intInfo},
		{"Highs_getDoubleInfoValue", &l.doubleInfo},
		{"Highs_getSolution", &l.solution},
	}
}

// Constants of the C API.
const (
	callFailed = -1

	statusOptimal    = 7
	statusInfeasible = 8
	statusUnbounded  = 10

	basisBasic    = 1
	basisNonbasic = 4 // at a bound of HiGHS's choice

	callbackSimplexInterrupt = 1
)

// running maps each instance that is being solved to its context.
var running sync.Map

// interrupt is HiGHS's callback. The flag is the first field of HighsCallbackDataIn; it survives between runs, so it is
// written either way. Windows requires the result.
func interrupt(_, _, _ uintptr, flag *int32, h uintptr) uintptr {
	if flag == nil {
		return 0
	}
	*flag = 0
	value, _ := running.Load(h)
	if ctx, ok := value.(context.Context); ok && ctx.Err() != nil {
		*flag = 1
	}
	return 0
}
