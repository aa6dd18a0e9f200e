package lex

import (
	"regexp"
	"slices"
	"strings"
)

// The families of names for x and y, in order of preference.
const (
	Cartesian = iota
	Projected
	Geographic
	Families
)

// A Role is what a column's name says of it.
type Role struct {
	Family int
	Axis   int  // 0, 1 or 2 for x, y or z
	Loose  bool // the name has other words too, as "pickup_longitude" does
}

var roles = func() map[string]Role {
	all := map[string]Role{}
	for names, r := range map[string]Role{
		"x xcoord xcoordinate coordx xpos posx":                {Family: Cartesian},
		"y ycoord ycoordinate coordy ypos posy":                {Family: Cartesian, Axis: 1},
		"easting eastings east e rechtswert ostwert":           {Family: Projected},
		"northing northings north n hochwert nordwert":         {Family: Projected, Axis: 1},
		"longitude lon long lng longitud längengrad":           {Family: Geographic},
		"latitude lat latitud breitengrad":                     {Family: Geographic, Axis: 1},
		"z zcoord elevation elev ele altitude alt height höhe": {Axis: 2},
	} {
		for name := range strings.FieldsSeq(names) {
			all[name] = r
		}
	}
	return all
}()

var (
	unitInBrackets = regexp.MustCompile(`\s*(\([^)]*\)|\[[^\]]*\])`)
	nameWord       = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+|\pL+|\d+`)
	fillerWord     = regexp.MustCompile(`^(coords?|coordinates?|koordinate|pos|position|point|utm|decimal|in|` +
		unitPattern + `)$`)
	unitCell = regexp.MustCompile(`(?i)^[(\[]?(` + unitPattern + `|degrees?[_ ](east|north|e|n)|°[EN]?)[)\]]?$`)
)

const unitPattern = `[kcmuµn]?m|met(er|re)s?|ft|feet|px|deg|degrees?|dd`

// IsUnit accepts a cell in a row of units.
func IsUnit(cell []byte) bool { return unitCell.MatchString(Plain(cell)) }

// WithoutUnit drops what stands in brackets.
func WithoutUnit(name string) string { return unitInBrackets.ReplaceAllString(name, "") }

// RoleOf reports whether a name is that of a coordinate.
func RoleOf(name string) (r Role, ok bool) {
	if r, ok = roles[strings.ToLower(name)]; ok || len(name) > maxName {
		return r, ok
	}
	words := strings.Fields(strings.ToLower(strings.Join(nameWord.FindAllString(WithoutUnit(name), -1), " ")))
	words = slices.DeleteFunc(words, fillerWord.MatchString)
	for _, word := range words {
		found, has := roles[word]
		if !has || len(words) > 1 && (word == "e" || word == "n") {
			continue
		}
		if ok && found.Axis != r.Axis {
			return Role{}, false
		}
		r, ok = found, true
	}
	r.Loose = len(words) > 1
	return r, ok
}
