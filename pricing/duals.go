package pricing

import (
	"iter"
	"sort"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// Duals yields each edge with its share in the last round, less half its cost. The credits are folded into these
// shares, which give every candidate the same reduced cost without them.
func (p *Pricer) Duals() iter.Seq2[geom.Edge, float64] {
	return func(yield func(geom.Edge, float64) bool) {
		var folded folder
		for a := range int32(len(p.Points)) {
			for i, credits := range folded.leftOf(p, a) {
				place := p.Start[a] + int32(i)
				b := p.To[place]
				share, length := p.share[p.graph.At(a, place).Edge()]-credits, p.Units.Length(a, b)
				if a > b {
					share = length - share
				}
				if !yield(geom.Edge{min(a, b), max(a, b)}, float64(share-length/2)/p.Units.scale) {
					return
				}
			}
		}
	}
}

// folder adds up credits. Take for each edge those of the points on its left, between the heights of its ends. Over
// the sides of an empty triangle, with those that run down counting against, only the covered corner's remains.
type folder struct{ sums, fenwick []int64 }

// leftOf returns that sum for each edge that runs up from a.
func (f *folder) leftOf(p *Pricer, a int32) []int64 {
	ups, height, pa := p.graph.Ups(a), p.graph.Height, p.Points[a]
	f.sums, f.fenwick = parallel.Resize(f.sums, len(ups)), parallel.Resize(f.fenwick, len(ups)+1)
	clear(f.fenwick)
	top := height[a]
	for _, b := range ups {
		top = max(top, height[b])
	}
	for _, v := range p.graph.ByHeight[height[a]+1 : top+1] {
		// v is on the left of so many edges.
		k := sort.Search(len(ups), func(i int) bool {
			return ups[i] == v || geom.Orient(pa, p.Points[ups[i]], p.Points[v]) <= 0
		})
		if k < len(ups) && ups[k] == v {
			f.sums[k] = 0
			for i := k + 1; i <= len(ups); i += i & -i {
				f.sums[k] += f.fenwick[i]
			}
		}
		for i := k; i > 0; i &= i - 1 {
			f.fenwick[i] += p.credit[v]
		}
	}
	return f.sums
}
