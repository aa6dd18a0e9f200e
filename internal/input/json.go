package input

import (
	"bufio"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mwtcg/mwtcg/geom"
)

var (
	jsonStart   = regexp.MustCompile(`^\s*(\{\s*("|\}|\w+\s*:|$)|\[\s*([\[\]"]|\{\s*["}]|$))`)
	wrappedJSON = regexp.MustCompile("^\\s*(//|```).*\\s+(\\{\\s*\"|\\[\\s*[\\[{])")
	// NumPy prints arrays without commas.
	numpyStart = regexp.MustCompile(`^\s*\[\[\s*[-+.\deE]+\s+[-.\d]`)
)

// isJSON leaves lines such as [1, 2] or {1, 2} to the table reader.
func isJSON(head []byte) bool { return jsonStart.Match(head) && !numpyStart.Match(head) }

// jsonReader reads an array of points, a sequence of them, GeoJSON, a CG:SHOP instance or a result.
type jsonReader struct {
	*jsonScanner
	*builder
	columns   []string
	positions []int
	picked    bool // --columns found a use

	width  int                // coordinates in each tuple
	family int                // of the names in each record, or -1
	keys   map[string]keyRole // a bounded cache

	seen     map[string]bool // the top-level keys that matter
	lists    [3]column[float64]
	promised float64
}

func readJSON(r *bufio.Reader, b *builder, s *settings) *Error {
	j := &jsonReader{
		jsonScanner: newJSONScanner(r), builder: b, columns: s.columns, positions: s.positions(),
		family: -1, keys: map[string]keyRole{}, seen: map[string]bool{},
	}
	for i := range j.lists {
		j.lists[i].limit = s.limit
	}
	read := j.objects
	if j.peek() == '[' {
		read = j.pointList
	}
	if err := read(); err != nil {
		return err
	}
	if j.peek() != eof {
		return j.expected("nothing after the JSON")
	}
	if s.columns != nil && !j.picked {
		b.note("--columns does not apply to this JSON, and was ignored")
	}
	b.noteZ()
	return nil
}

// objects reads the object at the top. If that is a point, more may follow, as in JSON Lines.
func (j *jsonReader) objects() *Error {
	var it item
	if err := j.object(func(key []byte) *Error { return j.topMember(&it, key) }); err != nil {
		return err
	}
	if it.geometry || !j.seen["points"] && !j.seen["points_x"] && !j.seen["points_y"] {
		if !it.geometry && it.kind == "" && it.found == [families][2]bool{} {
			return errorAt(0, `no points: the JSON is no GeoJSON, and has neither "points" nor "x" and "y"`)
		}
		if j.seen["points"] {
			return errorAt(0, `the JSON has both "points" and a geometry`)
		}
		err := j.endItem(&it)
		for err == nil && j.peek() == '{' {
			j.name, err = "", j.item()
		}
		return err
	}
	return j.endInstance()
}

func (j *jsonReader) topMember(it *item, keyBytes []byte) (err *Error) {
	key := string(keyBytes)
	if r := j.roleOfKey(keyBytes); r.ok && j.peek() == '[' {
		key = "points_" + "xyz"[r.axis:r.axis+1]
		if r.family == geographic {
			j.note(notePlanar)
		}
	}
	if j.seen[key] {
		return errorAt(j.line, "a second %q", key)
	}
	switch key {
	case "points":
		err = j.pointList()
	case "points_x", "points_y", "points_z":
		err = j.coordinateList(&j.lists[key[len(key)-1]-'x'])
	case "num_points":
		j.promised, err = j.number()
	case "name", "instance_uid":
		j.name, err = j.label()
		return err
	case "region_boundary", "additional_constraints":
		j.note("the instance's boundary and constraints were ignored; the whole convex hull is triangulated")
		return j.skip()
	default:
		return j.member(it, keyBytes)
	}
	j.seen[key] = true
	return err
}

func (j *jsonReader) endInstance() *Error {
	xs, ys, zs := &j.lists[0], &j.lists[1], &j.lists[2]
	switch {
	case j.seen["points"] && (j.seen["points_x"] || j.seen["points_y"]):
		return errorAt(0, `the JSON has both "points" and lists of x or y`)
	case xs.len != ys.len:
		return errorAt(0, `"points_x" has %d numbers, but "points_y" has %d`, xs.len, ys.len)
	case xs.len > 0:
		j.expect(xs.len)
		y := ys.slice()
		*ys = column[float64]{}
		for x := range xs.all() {
			j.points.push(geom.Point{X: *x, Y: y[j.points.len]})
		}
		j.points.len = xs.len // even if they were only counted
	}
	if zs.len == j.points.len {
		j.z = *zs
	}
	if j.seen["num_points"] && j.promised != float64(j.points.len) {
		return errorAt(0, `"num_points" promises %.0f points, but the file has %d`, j.promised, j.points.len)
	}
	return nil
}

func (j *jsonReader) coordinateList(into *column[float64]) *Error {
	return j.array(func() *Error {
		v, err := j.number()
		if err != nil {
			return err
		}
		into.push(v)
		return j.count(j.line, into.len)
	})
}

func (j *jsonReader) pointList() *Error {
	return j.array(func() (err *Error) {
		switch j.peek() {
		case '[':
			err = j.tuple()
		case '{':
			err = j.item()
		default:
			err = j.expected(`[x, y] or {"x": x, "y": y}`)
		}
		return j.placed(err)
	})
}

// placed adds the point's index, since JSON often comes on one line.
func (j *jsonReader) placed(err *Error) *Error {
	if err != nil && !strings.HasPrefix(err.Cause, "point ") {
		err.Cause = fmt.Sprintf("point %d: %s", j.points.len, err.Cause)
	}
	return err
}

func (j *jsonReader) tuple() *Error {
	var coords [3]float64
	count := 0
	err := j.array(func() (err *Error) {
		axis := count
		if count++; j.positions != nil {
			axis = slices.Index(j.positions, axis)
		}
		if axis < 0 || axis >= len(coords) {
			return j.skip()
		}
		coords[axis], err = j.number()
		return err
	})
	switch {
	case err != nil:
		return err
	case j.positions == nil && count != 2 && count != 3:
		return errorAt(j.line, "expected 2 or 3 coordinates, but found %d; --columns picks among more", count)
	case j.width > 0 && count != j.width:
		return errorAt(j.line, "expected %d coordinates, as in the points before, but found %d", j.width, count)
	}
	if j.width = count; j.positions == nil {
		return j.add(j.line, coords[:count])
	}
	if j.picked = true; slices.Max(j.positions) >= count {
		return errorAt(j.line, "--columns asks for more than the %d coordinates", count)
	}
	return j.add(j.line, coords[:len(j.positions)])
}
