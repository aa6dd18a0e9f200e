package input

import (
	"cmp"
	"slices"
	"strings"
)

// An item is a JSON object that stands for points: a record such as {"x": 1, "y": 2}, or GeoJSON. Members come in any
// order, so an item is judged at its end.
type item struct {
	values [families][2]float64
	found  [families][2]bool
	faults [families]*Error
	z      float64
	hasZ   bool

	kind     string // GeoJSON's type
	geometry bool   // it has a member that holds GeoJSON
	depth    int    // of the arrays in its coordinates
}

type keyRole struct {
	role
	ok bool
}

func (j *jsonReader) roleOfKey(key []byte) keyRole {
	byName := j.columns != nil && j.positions == nil
	if len(key) == 1 && key[0] >= 'x' && key[0] <= 'z' && !byName {
		return keyRole{role{axis: int(key[0] - 'x')}, true}
	}
	r, cached := j.keys[string(key)]
	if cached {
		return r
	}
	if name := string(key); byName {
		r.axis = slices.IndexFunc(j.columns, func(want string) bool { return strings.EqualFold(want, name) })
		r.ok = r.axis >= 0
		j.picked = j.picked || r.ok
	} else {
		r.role, r.ok = roleOf(name)
		r.ok = r.ok && !r.loose && (len(name) > 1 || r.family == cartesian)
	}
	const mostKeys = 1024
	if len(j.keys) < mostKeys {
		j.keys[string(key)] = r
	}
	return r
}

func (j *jsonReader) item() *Error {
	var it item
	if err := j.object(func(key []byte) *Error { return j.member(&it, key) }); err != nil {
		return err
	}
	return j.endItem(&it)
}

func (j *jsonReader) member(it *item, key []byte) (err *Error) {
	switch string(key) {
	case "type":
		it.kind, err = j.label()
		return err
	case "features", "geometries", "geometry", "coordinates":
		return j.geoMember(it, string(key))
	case "i": // CG:SHOP's number for a point
		i, fault, err := j.maybeNumber()
		if fault == nil && i != float64(j.points.len) {
			j.note(noteOrder)
		}
		return err
	}
	r := j.roleOfKey(key)
	switch {
	case !r.ok:
		return j.skip()
	case r.axis < 2 && it.found[r.family][r.axis]:
		return errorAt(j.line, "a second %s", quote(key))
	}
	v, fault, err := j.maybeNumber()
	if r.axis == 2 {
		it.z, it.hasZ = v, fault == nil
	} else {
		it.values[r.family][r.axis], it.found[r.family][r.axis] = v, true
		it.faults[r.family] = cmp.Or(it.faults[r.family], fault)
	}
	return err
}

// maybeNumber consumes any value. The fault says why it is no number, which matters only if it proves a coordinate.
func (j *jsonReader) maybeNumber() (v float64, fault, err *Error) {
	switch c := j.peek(); {
	case c == '"':
		if err = j.text(); err == nil {
			v, fault = parseNumber(j.line, j.token)
		}
	case isNumeric(byte(c)) || isLetter(byte(c)):
		v, fault = j.number()
	default:
		fault, err = j.expected("a number"), j.skip()
	}
	return v, fault, err
}

func (j *jsonReader) endItem(it *item) *Error {
	if it.geometry {
		return j.checkGeometry(it)
	}
	if j.family < 0 {
		j.family = max(0, slices.Index(it.found[:], [2]bool{true, true}))
		if j.family == geographic {
			j.note(notePlanar)
		}
	}
	switch {
	case it.found[j.family] == [2]bool{true, true}:
	case it.kind == "Feature" || it.kind == "Point" || it.kind == "MultiPoint":
		return errorAt(j.line, "a %s without coordinates", it.kind)
	case j.columns != nil && j.positions == nil:
		return errorAt(j.line, "expected both %q and %q", j.columns[0], j.columns[1])
	default:
		return errorAt(j.line, `expected both "x" and "y"; --columns gives other names`)
	}
	if fault := it.faults[j.family]; fault != nil {
		return fault
	}
	xy := it.values[j.family]
	if it.hasZ {
		return j.add(j.line, []float64{xy[0], xy[1], it.z})
	}
	return j.add(j.line, xy[:])
}
