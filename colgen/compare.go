package colgen

import (
	"context"

	"github.com/mwtcg/mwtcg/colgen/internal/memory"
	"github.com/mwtcg/mwtcg/colgen/internal/stop"
)

// Comparison holds the weights of two other triangulations, under the same constraints. Where there is a tie, of four
// points on a circle or of two lengths, each stands for one of several.
type Comparison struct {
	Delaunay float64 `json:"delaunay"`
	Greedy   float64 `json:"greedy"`
}

// roomToCompare refuses a ceiling before the work, rather than after it.
func (s *solver) roomToCompare(job memory.Job, rows int) error {
	least := max(job.Least(rows), job.LeastWith(rows, stop.GreedyBytes*int64(len(s.set.Points))))
	if s.options.Compare && job.Ceiling > 0 && job.Ceiling < least {
		return job.Refuse(s.set.Points, least)
	}
	return nil
}

func (s *solver) compare(ctx context.Context, r *Result) (*Comparison, error) {
	if s.set.Flat {
		return &Comparison{r.Weight, r.Weight}, nil
	}
	face, half := s.set.Face(), s.set.Length(s.set.Outline())/2
	triangles, err := face.Delaunay(ctx)
	if err != nil {
		return nil, err
	}
	c := &Comparison{Delaunay: s.set.Unscale(face.Cost(triangles) + half)}
	triangles, err = face.Greedy(ctx, nil)
	c.Greedy = s.set.Unscale(face.Cost(triangles) + half)
	return c, err
}
