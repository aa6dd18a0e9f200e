package parallel

import "context"

// Scope is what a context offers to a long task deep within a call.
type Scope struct {
	// Pool has the call's workers.
	Pool *Pool
	// Report is told, by any goroutine, what share is done of a task on a face with so many points.
	Report func(task string, points int, share float64)
}

type scopeKey struct{}

// With returns a context that carries a scope.
func With(ctx context.Context, scope Scope) context.Context {
	return context.WithValue(ctx, scopeKey{}, scope)
}

// From returns the scope of a context. Without one there is one worker, and nobody listens.
func From(ctx context.Context) Scope {
	if scope, ok := ctx.Value(scopeKey{}).(Scope); ok {
		return scope
	}
	return Scope{NewPool(1), func(string, int, float64) {}}
}
