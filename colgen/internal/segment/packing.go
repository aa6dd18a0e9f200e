package segment

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// pack solves the LP for an independent set of greatest weight among some segments, with rows (III) alone. It returns
// those at 1 in an optimum; those that cross them are at 0, and the rest at one half. By the theorem of Nemhauser and
// Trotter, some independent set of greatest weight holds them all.
//
// The LP is a minimum cut, which integers make exact: each segment has a left copy that supplies its weight and a right
// copy that takes as much, and flow passes freely from left to right between segments that cross.
func pack(ctx context.Context, g graph, among arrays.Bitset, weights []int64) (ones []int32, err error) {
	n := network{
		graph: g, supply: slices.Clone(weights), demand: slices.Clone(weights), inflows: make([][]inflow, len(g)),
		left: slices.Clone(among), right: slices.Clone(among), hungry: slices.Clone(among),
		leftFrom: make([]int32, len(g)), rightFrom: make([]int32, len(g)),
	}
	for source := range among.All {
		for n.supply[source] > 0 && n.left.Has(source) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			n.augment(source)
		}
	}
	for j := range among.All {
		if !n.left.Has(j) && n.right.Has(j) {
			ones = append(ones, j)
		}
	}
	return ones, nil
}

type network struct {
	graph          graph
	supply, demand []int64
	inflows        [][]inflow    // of each right copy
	hungry         arrays.Bitset // the right copies with demand left
	// left and right lose the copies that unused supply reaches, which end up as the source's side of the cut.
	left, right         arrays.Bitset
	leftFrom, rightFrom []int32 // how the last search reached each copy
}

type inflow struct {
	from   int32
	amount int64
}

// augment sends flow along a shortest path. If there is none, no later path can use what the search reached.
func (n *network) augment(source int32) {
	left, right := slices.Clone(n.left), slices.Clone(n.right)
	left.Remove(source)
	for queue := []int32{source}; len(queue) > 0; queue = queue[1:] {
		u := queue[0]
		for sink := range n.graph[u].Within(n.hungry) {
			n.rightFrom[sink] = u
			n.send(source, sink)
			return
		}
		for v := range n.graph[u].Within(right) {
			right.Remove(v)
			n.rightFrom[v] = u
			for _, in := range n.inflows[v] {
				if in.amount > 0 && left.Has(in.from) {
					left.Remove(in.from)
					n.leftFrom[in.from], queue = v, append(queue, in.from)
				}
			}
		}
	}
	n.left, n.right = left, right
}

func (n *network) send(source, sink int32) {
	amount := min(n.supply[source], n.demand[sink])
	for u := n.rightFrom[sink]; u != source; u = n.rightFrom[n.leftFrom[u]] {
		amount = min(amount, *n.flow(u, n.leftFrom[u]))
	}
	for v := sink; ; {
		u := n.rightFrom[v]
		if *n.flow(u, v) += amount; u == source {
			break
		}
		v = n.leftFrom[u]
		*n.flow(u, v) -= amount
	}
	n.supply[source] -= amount
	if n.demand[sink] -= amount; n.demand[sink] == 0 {
		n.hungry.Remove(sink)
	}
}

func (n *network) flow(u, v int32) *int64 {
	i := slices.IndexFunc(n.inflows[v], func(in inflow) bool { return in.from == u })
	if i < 0 {
		i, n.inflows[v] = len(n.inflows[v]), append(n.inflows[v], inflow{from: u})
	}
	return &n.inflows[v][i].amount
}
