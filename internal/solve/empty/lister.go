package empty

import "github.com/mwtcg/mwtcg/geom"

// batchSize is how many triangles Above hands over at once, or a few more.
const batchSize = 1024

// Triangle is a triangle above its lowest corner a. Its other corners are Ups(a)[I] and Ups(a)[J], where I < J, and
// Far runs from the first to the second. If Far runs down, the triangle covers the second.
type Triangle struct {
	I, J int32
	Far  Half
}

// Apex is the third corner of a triangle on the left of a half, with the two halves that lead on to it and back.
type Apex struct {
	Point    int32
	To, Back Half
}

// Lister is the working memory of one goroutine, for one graph. The zero value is ready.
type Lister struct {
	batch []Triangle
	sides [2][]Apex

	// For a face that lists its edges.
	marked int32  // 1 more than the point whose fan is in marks
	marks  []Half // by point, 1 more than the half from that one; so none is 0
	hits   []int32

	// For a complete face.
	points []geom.Point
	queues []queue
	from   []uint16
	stack  []uint16
}

// Above calls visit with batches of the empty triangles whose lowest corner is a.
func (l *Lister) Above(g *Graph, a int32, visit func([]Triangle)) {
	if l.batch = l.batch[:0]; g.complete {
		l.aboveComplete(g, a, visit)
	} else {
		l.aboveListed(g, a, visit)
	}
	if len(l.batch) > 0 {
		visit(l.batch)
	}
}

func (l *Lister) flush(visit func([]Triangle)) {
	if len(l.batch) >= batchSize {
		visit(l.batch)
		l.batch = l.batch[:0]
	}
}

// Beside returns the empty triangles on the left of each half of the edge that runs up from a to b. They last until the
// next call.
func (l *Lister) Beside(g *Graph, a, b int32) (up, down []Apex) {
	if l.sides[0], l.sides[1] = l.sides[0][:0], l.sides[1][:0]; g.complete {
		ab, ba := g.Find(a, b), g.Find(b, a)
		l.sides[0], l.sides[1] = g.walk(ab, ba, l.sides[0]), g.walk(ba, ab, l.sides[1])
	} else {
		l.besideListed(g, a, b)
	}
	return l.sides[0], l.sides[1]
}
