package patch

import (
	"errors"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
)

func TestJoinRefusesWhatItCannotNumber(t *testing.T) {
	parts := slices.Repeat([]*Patch{{To: make([]int32, 1<<16)}}, 1<<15)
	if err := new(Patch).Join(parts); !errors.Is(err, geom.ErrTooManyEdges) {
		t.Errorf("2^31 half-edges give %v", err)
	}
}
