package star

import "github.com/mwtcg/mwtcg/geom"

// batchSize is how many triangles are handed over at once, or a few more.
const batchSize = 1024

// Pair is the triangle that runs counter-clockwise from the centre to Rim[I] and Rim[J].
type Pair struct{ I, J int32 }

// polygon is the memory for the visibility graph of a rim.
type polygon struct {
	queues []queue
	from   []int32
	stack  []int32
	batch  []Pair
}

// queue is the part of from with the earlier points that see one point, and may still see a later one past it.
type queue struct{ head, end int }

// Triangles calls visit with batches of all the triangles on the rim, in constant time for each.
//
// This is the method of Dobkin, Edelsbrunner and Overmars. If k sees i and i sees j, then k sees j exactly if the
// three turn left; and after that, j hides from k whatever else it could have seen past i. The rim is followed for a
// turn and a half.
func (s *Star) Triangles(visit func([]Pair)) {
	n := int32(len(s.Rim))
	points, queues, from, stack, batch := s.points, s.queues[:0], s.from[:0], s.stack, s.batch[:0]
	queues = append(queues, queue{})
	// The points from oldest on are less than half a turn before the j-th.
	for oldest, j := int32(0), int32(1); n > 1; j++ {
		own := j
		if j >= n {
			own -= n
			points = append(points, points[own])
		}
		pj := points[j]
		for oldest < j && geom.Orient(s.centre, points[oldest], pj) <= 0 {
			oldest++
		}
		if oldest >= n {
			break
		}
		head := len(from)
		if stack = stack[:0]; oldest < j {
			stack = append(stack, j-1)
		}
		for len(stack) > 0 {
			i := stack[len(stack)-1]
			q := &queues[i]
			for q.head < q.end && from[q.head] < oldest {
				q.head++
			}
			if q.head < q.end && geom.Orient(points[from[q.head]], points[i], pj) > 0 {
				stack = append(stack, from[q.head])
				q.head++
			} else if stack, from = stack[:len(stack)-1], append(from, i); i < n {
				batch = append(batch, Pair{i, own})
			}
		}
		if queues = append(queues, queue{head, len(from)}); len(batch) >= batchSize {
			visit(batch)
			batch = batch[:0]
		}
	}
	visit(batch)
	s.points, s.polygon = points[:n], polygon{queues, from, stack, batch}
}
