package family

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

const (
	// lineStep is the distance from one point of a line to the next, and lineGap the steps between lines.
	lineStep, lineGap = 1000, 100
	// trackPoints is the most points on a track.
	trackPoints = 1500
)

// wobble is a smooth function of an angle, at most 1 in size.
type wobble [3]struct{ waves, phase float64 }

func newWobble(r *random, slowest int) (w wobble) {
	for i := range w {
		w[i].waves, w[i].phase = float64((i+1)*slowest+r.below(slowest)), r.within(0.5)
	}
	return w
}

// at takes the angle as a share of a turn.
func (w *wobble) at(share float64) (sum float64) {
	for _, wave := range w {
		_, turn := math.Modf(float64(wave.waves*share) + wave.phase)
		sin, _ := sincos(2 * math.Pi * turn)
		sum += sin / wave.waves
	}
	return sum * w[0].waves / 3
}

// tracks are parallel and slanting. More points make more tracks, once there are three of the full length.
func tracks(n int, r *random) []geom.Point {
	count, set := max(min(3, n), (n+trackPoints-1)/trackPoints), newPointSet(n)
	gap := float64(min(lineGap, 1+n/count/4) * lineStep)
	for track := range count {
		drift, length := newWobble(r, 3), (n-len(set.points))/(count-track)
		for i, end := 0, len(set.points)+length; len(set.points) < end; i++ {
			along := float64((float64(i) + r.within(0.2)) * lineStep)
			across := float64(gap*(float64(track)+drift.at(float64(i)/trackPoints)/5)) + r.within(lineStep/5)
			set.add(float64(0.8*along)-float64(0.6*across), float64(0.6*along)+float64(0.8*across))
		}
	}
	return set.points
}

// addLoop adds a closed curve round the origin, half as wide again as it is high.
func (s *pointSet) addLoop(r *random, n int, height float64, shape func(share float64) float64) {
	for i, end := 0, len(s.points)+n; len(s.points) < end; i++ {
		_, share := math.Modf((float64(i) + r.within(0.2)) / float64(n))
		sin, cos := sincos(2 * math.Pi * share)
		radius := float64(height*shape(share)) + r.within(lineStep/20)
		s.add(float64(1.5*radius*cos), float64(radius*sin))
	}
}

// contours have about a hundred times as many points each as there are contours.
func contours(n int, r *random) []geom.Point {
	count, hill, set := max(min(2, n), ceilSqrt(n)/10), newWobble(r, 2), newPointSet(n)
	for level := range count {
		own := newWobble(r, 4)
		set.addLoop(r, (n-len(set.points))/(count-level), float64(level+1)*lineGap*lineStep, func(share float64) float64 {
			return 1 + hill.at(share)/12 + own.at(share)/float64(24*(level+1))
		})
	}
	return set.points
}

// lake has an eleventh of its points on the shore.
func lake(n int, r *random) []geom.Point {
	const height, bays = 1000 * lineStep, 32
	shore, set := newWobble(r, 2), newPointSet(n)
	set.addLoop(r, max(n/11, min(n/2, 8)), height, func(share float64) float64 { return 1 + shore.at(share)/bays })
	for len(set.points) < n {
		x, y := r.within(2), r.within(2)
		if float64(x*x)+float64(y*y) > (1+1.0/bays)*(1+1.0/bays) {
			set.add(float64(1.5*height*x), float64(height*y))
		}
	}
	return set.points
}
