package segment

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// sortedSet returns the edges once each, the lesser end first and in order.
func sortedSet(edges []geom.Edge) []geom.Edge {
	set := make([]geom.Edge, len(edges))
	for i, e := range edges {
		set[i] = arrays.Undirected(e[0], e[1])
	}
	return arrays.SortedSet(set)
}

func holds(set []geom.Edge, e geom.Edge) bool {
	_, found := slices.BinarySearchFunc(set, e, arrays.CompareEdges)
	return found
}

// sidesOf returns the sides of the triangles as a sorted set.
func sidesOf(triangles []geom.Triangle) []geom.Edge {
	var edges []geom.Edge
	for _, t := range triangles {
		edges = append(edges, geom.Edge{t[0], t[1]}, geom.Edge{t[1], t[2]}, geom.Edge{t[2], t[0]})
	}
	return sortedSet(edges)
}
