package input

import (
	"bufio"
	"bytes"
	"fmt"

	"github.com/mwtcg/mwtcg/geom"
)

func isJSON(head []byte) bool {
	head = bytes.TrimLeft(head, " \t\r\n")
	return len(head) > 0 && (head[0] == '[' || head[0] == '{')
}

// jsonReader reads an array of points, or an object that holds one: a CG:SHOP instance or a result.
type jsonReader struct {
	*jsonScanner
	*builder
	width    int             // coordinates in each point
	seen     map[string]bool // the top-level keys that matter
	xs, ys   column[float64]
	promised float64
}

func readJSON(r *bufio.Reader, b *builder) *Error {
	j := &jsonReader{jsonScanner: newJSONScanner(r), builder: b, seen: map[string]bool{}}
	j.xs.limit, j.ys.limit = b.limit, b.limit
	read := j.instance
	if j.peek() == '[' {
		read = j.pointList
	}
	if err := read(); err != nil {
		return err
	}
	if j.peek() != eof {
		return j.expected("nothing after the JSON")
	}
	b.noteZ()
	return nil
}

func (j *jsonReader) instance() *Error {
	if err := j.object(j.member); err != nil {
		return err
	}
	split := j.seen["points_x"] || j.seen["points_y"]
	switch {
	case split && j.seen["points"]:
		return errorAt(0, `the JSON has both "points" and "points_x" or "points_y"`)
	case !split && !j.seen["points"]:
		return errorAt(0, `no points: the JSON has neither "points" nor "points_x" and "points_y"`)
	case j.xs.len != j.ys.len:
		return errorAt(0, `"points_x" has %d numbers, but "points_y" has %d`, j.xs.len, j.ys.len)
	}
	j.expect(j.xs.len)
	ys := j.ys.slice()
	for x := range j.xs.all() {
		j.points.push(geom.Point{X: *x, Y: ys[j.points.len]})
	}
	j.points.len = max(j.points.len, j.xs.len)
	if j.seen["num_points"] && j.promised != float64(j.points.len) {
		return errorAt(0, `"num_points" promises %.0f points, but the file has %d`, j.promised, j.points.len)
	}
	return nil
}

func (j *jsonReader) member(keyBytes []byte) (err *Error) {
	key := string(keyBytes)
	if j.seen[key] {
		return errorAt(j.line, "a second %q", key)
	}
	switch key {
	case "points":
		err = j.pointList()
	case "points_x":
		err = j.coordinateList(&j.xs)
	case "points_y":
		err = j.coordinateList(&j.ys)
	case "num_points":
		j.promised, err = j.number()
	case "region_boundary", "additional_constraints":
		j.note("the instance's boundary and constraints were ignored; the whole convex hull is triangulated")
		return j.skip()
	default:
		return j.skip()
	}
	j.seen[key] = true
	return err
}

func (j *jsonReader) coordinateList(into *column[float64]) *Error {
	return j.array(func() *Error {
		v, err := j.number()
		if err != nil {
			return err
		}
		into.push(v)
		return checkRoom(j.line, into.len-1)
	})
}

func (j *jsonReader) pointList() *Error {
	return j.array(func() *Error {
		var coords [3]float64
		count, err := j.point(&coords)
		if err == nil && j.width > 0 && count != j.width {
			err = errorAt(j.line, "expected %d coordinates, as in the points before, but found %d", j.width, count)
		}
		if err != nil {
			// JSON often comes on one line, so the line alone would not find the place.
			err.Cause = fmt.Sprintf("point %d: %s", j.points.len, err.Cause)
			return err
		}
		j.width = count
		return j.add(j.line, coords[:count])
	})
}

// point reads one point, and returns how many coordinates it has.
func (j *jsonReader) point(coords *[3]float64) (int, *Error) {
	switch j.peek() {
	case '[':
		return j.tuple(coords)
	case '{':
		return j.record(coords)
	}
	return 0, j.expected(`[x, y] or {"x": x, "y": y}`)
}

func (j *jsonReader) tuple(coords *[3]float64) (int, *Error) {
	count := 0
	err := j.array(func() *Error {
		v, err := j.number()
		if count < len(coords) {
			coords[count] = v
		}
		count++
		return err
	})
	if err == nil && count != 2 && count != 3 {
		err = errorAt(j.line, "expected 2 or 3 coordinates, but found %d", count)
	}
	return count, err
}

func (j *jsonReader) record(coords *[3]float64) (int, *Error) {
	var found [3]bool
	err := j.object(func(key []byte) (err *Error) {
		switch string(key) {
		case "x", "y", "z":
			axis := key[0] - 'x'
			if found[axis] {
				return errorAt(j.line, "a second %s", quote(key))
			}
			found[axis] = true
			coords[axis], err = j.number()
			return err
		case "i":
			return j.index()
		}
		return j.skip()
	})
	switch {
	case err != nil:
		return 0, err
	case !found[0] || !found[1]:
		return 0, errorAt(j.line, `expected both "x" and "y"`)
	case found[2]:
		return 3, nil
	}
	return 2, nil
}

// index reads the number that CG:SHOP gives a point.
func (j *jsonReader) index() *Error {
	i, err := j.number()
	if err == nil && i != float64(j.points.len) {
		j.note(noteOrder)
	}
	return err
}
