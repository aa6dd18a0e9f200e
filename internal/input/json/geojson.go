package json

import (
	"errors"
	"fmt"
	"math"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

// geoMember reads the one member of a GeoJSON object that holds its points.
func (j *reader) geoMember(it *item, key string) (err error) {
	if it.geometry {
		return fmt.Errorf("found %q in an object that already has a geometry", key)
	}
	it.geometry = true
	switch {
	case j.Peek() == 'n':
		return fmt.Errorf("%q is null, so there is no point to read; remove the feature", key)
	case key == "geometry":
		return j.item()
	case key == "coordinates":
		it.depth, err = j.coordinates(1)
		return err
	}
	return j.list(j.item)
}

// coordinates reads a position or nested arrays of them, and returns how deep the positions lie. The type, which may
// come later, says whether they were points.
func (j *reader) coordinates(level int) (depth int, err error) {
	var coords [3]float64
	count := 0
	err = j.Array(func() (err error) {
		if j.Peek() == '[' && count == 0 {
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
		return 0, fmt.Errorf("expected a position of 2 or 3 coordinates, but found %d", count)
	}
	// Many files hold projected coordinates, whatever the standard says.
	if j.Points.Len == 0 && math.Abs(coords[0]) <= 360 && math.Abs(coords[1]) <= 90 {
		j.Note(format.NotePlanar)
	}
	j.Add(coords[:min(count, len(coords))]...)
	return level, nil
}

func (j *reader) checkGeometry(it *item) error {
	switch {
	case it.depth == 0, it.depth == 1 && it.kind != "MultiPoint", it.depth == 2 && it.kind == "MultiPoint":
		return nil
	case it.kind == "" || it.kind == "Point" || it.kind == "MultiPoint":
		return fmt.Errorf(`the "coordinates" do not fit the "type" %q`, it.kind)
	}
	return fmt.Errorf("a %s geometry; only Point and MultiPoint are read, so extract its vertices first",
		lex.Quote([]byte(it.kind)))
}

// crs consumes the member with which GeoJSON named its coordinate system until 2016, as GDAL still does.
func (j *reader) crs() (string, error) {
	if kind := j.Peek(); kind != '{' && kind != '"' {
		return "", j.Skip()
	}
	raw, err := j.Raw()
	value := jsontext.Value(lex.ToUTF8(raw))
	if err == nil {
		err = value.Compact()
	}
	return string(value), err
}

func (j *reader) keepCRS(crs string) error {
	switch {
	case crs == "" || crs == j.CRS:
	case j.CRS != "":
		return errors.New(`the "crs" differs from an earlier one; bring all points into one coordinate system`)
	default:
		j.CRS = crs
		j.Note(`the file's "crs" is copied to GeoJSON output; the coordinates were taken as they are`)
	}
	return nil
}
