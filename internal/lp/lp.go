// Package lp is the interface between the solver and its LP engines.
//
// A model minimises cᵀx subject to lower ≤ Ax ≤ upper and bounds on x. With y the row duals, the reduced cost of a
// column is c − Aᵀy. Tolerances are absolute, so callers scale their costs.
package lp

import "context"

// Tolerance is the largest primal or dual infeasibility that an optimal solution may have.
const Tolerance = 1e-9

// Entry is a coefficient of a row or column. Index names the column or row that it meets.
type Entry struct {
	Index int32
	Value float64
}

// Row is a constraint over columns that the model already has. Bounds may be infinite.
type Row struct {
	Lower, Upper float64
	Entries      []Entry
}

// Column is a variable in rows that the model already has. Bounds may be infinite.
type Column struct {
	Cost, Lower, Upper float64
	Entries            []Entry
}

// Status is the outcome of a solve.
type Status int

// The outcomes.
const (
	Optimal Status = iota
	Infeasible
	Unbounded
)

// Solution belongs to the caller. Its other fields are set only if Status is Optimal.
type Solution struct {
	Status     Status
	Objective  float64
	Primal     []float64 // by column
	Dual       []float64 // by row
	Iterations int       // simplex iterations of this solve, whatever its status
}

// Model is a live LP that keeps its basis across edits. Rows and columns are numbered from 0 as they arrive. One
// goroutine at a time may use a model, and different models may run concurrently.
type Model interface {
	AddRows(rows []Row) error
	AddColumns(columns []Column) error
	// SetCosts gives columns[i] the cost costs[i].
	SetCosts(columns []int32, costs []float64) error
	// SetBounds gives columns[i] the bounds lower[i] and upper[i].
	SetBounds(columns []int32, lower, upper []float64) error
	// Solve starts from the last basis. If ctx ends first, it soon returns ctx's error and the model stays usable.
	Solve(ctx context.Context) (Solution, error)
	Close()
}

// Engine makes an empty model.
type Engine func() (Model, error)
