package input

import "math"

// geoMember reads the one member of a GeoJSON object that holds its points.
func (j *jsonReader) geoMember(it *item, key string) (err *Error) {
	if it.geometry {
		return errorAt(j.line, "found %q in an object that already has a geometry", key)
	}
	it.geometry = true
	switch {
	case j.peek() == 'n':
		return errorAt(j.line, "%q is null, so there is no point to read; remove the feature", key)
	case key == "geometry":
		return j.item()
	case key == "coordinates":
		it.depth, err = j.coordinates(1)
		return err
	}
	return j.array(func() *Error { return j.placed(j.item()) })
}

// coordinates reads a position or nested arrays of them, and returns how deep the positions lie. The type, which may
// come later, says whether they were points.
func (j *jsonReader) coordinates(level int) (depth int, err *Error) {
	var coords [3]float64
	count := 0
	err = j.array(func() (err *Error) {
		if j.peek() == '[' && count == 0 {
			depth, err = j.coordinates(level + 1)
			return err
		}
		v, err := j.number()
		if count < len(coords) { // a fourth is a measure or a time
			coords[count] = v
		}
		count++
		return err
	})
	switch {
	case err != nil || depth > 0 && count == 0:
		return depth, err
	case count < 2 || depth > 0:
		return 0, errorAt(j.line, "expected a position of 2 or 3 coordinates, but found %d", count)
	}
	// Many files hold projected coordinates, whatever the standard says.
	if j.points.len == 0 && math.Abs(coords[0]) <= 360 && math.Abs(coords[1]) <= 90 {
		j.note(notePlanar)
	}
	return level, j.add(j.line, coords[:min(count, len(coords))])
}

func (j *jsonReader) checkGeometry(it *item) *Error {
	switch {
	case it.depth == 0, it.depth == 1 && it.kind != "MultiPoint", it.depth == 2 && it.kind == "MultiPoint":
		return nil
	case it.kind == "" || it.kind == "Point" || it.kind == "MultiPoint":
		return errorAt(j.line, `the "coordinates" do not fit the "type" %q`, it.kind)
	}
	return errorAt(j.line, "a %s geometry; only Point and MultiPoint are read, so extract its vertices first",
		quote([]byte(it.kind)))
}
