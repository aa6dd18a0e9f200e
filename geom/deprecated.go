package geom

// Bearing is [PseudoAngle].
//
// Deprecated: that is the usual name.
func Bearing(dx, dy float64) uint32 { return PseudoAngle(dx, dy) }
