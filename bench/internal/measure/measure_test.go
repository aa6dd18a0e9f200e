package measure

import "testing"

func TestMedianTakesTheMiddleTimeAndTheGreatestPeak(t *testing.T) {
	costs := []Cost{{9, 1}, {1, 7}, {2, 3}, {4, 2}}
	if odd, even := Median(costs[:3]), Median(costs); odd != (Cost{2, 7}) || even != (Cost{3, 7}) {
		t.Errorf("got %v and %v", odd, even)
	}
}
