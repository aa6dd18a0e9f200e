package segment

import (
	"fmt"

	"github.com/mwtcg/mwtcg/colgen"
)

// Variant chooses the form of the model and the cuts. The zero value has (II), (III), (V) and every family of cuts.
type Variant struct {
	// Monotone maximises the total of d less each length, with (VI) and (VII) in place of (II) and (V).
	Monotone bool
	// NoMaximality leaves out (V), or (VII).
	NoMaximality bool

	NoCliques, NoOddHoles, NoPlanarity bool
}

func validate(o colgen.Options) error {
	switch {
	case o.Reduce < colgen.ReduceLMT || o.Reduce > colgen.ReduceNone:
		return fmt.Errorf("%w: reduction %v", colgen.ErrOptions, o.Reduce)
	case o.Engine < colgen.EngineAuto || o.Engine > colgen.EngineBuiltin:
		return fmt.Errorf("%w: engine %v", colgen.ErrOptions, o.Engine)
	case o.Workers < 0:
		return fmt.Errorf("%w: %d workers", colgen.ErrOptions, o.Workers)
	case o.Memory < 0:
		return fmt.Errorf("%w: %d bytes of memory", colgen.ErrOptions, o.Memory)
	case o.WorkDir != "":
		return fmt.Errorf("%w: the segment formulation cannot resume, so it takes no work folder", colgen.ErrOptions)
	}
	return nil
}
