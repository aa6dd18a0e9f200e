package input

import (
	"regexp"
	"slices"
	"strings"
)

// The families of names for x and y, in order of preference.
const (
	cartesian = iota
	projected
	geographic
	families
)

// A role is what a column's name says of it.
type role struct {
	family int
	axis   int  // 0, 1 or 2 for x, y or z
	loose  bool // the name has other words too, as "pickup_longitude" does
}

var roles = func() map[string]role {
	all := map[string]role{}
	for names, r := range map[string]role{
		"x xcoord xcoordinate coordx xpos posx":                {family: cartesian},
		"y ycoord ycoordinate coordy ypos posy":                {family: cartesian, axis: 1},
		"easting eastings east e rechtswert ostwert":           {family: projected},
		"northing northings north n hochwert nordwert":         {family: projected, axis: 1},
		"longitude lon long lng longitud längengrad":           {family: geographic},
		"latitude lat latitud breitengrad":                     {family: geographic, axis: 1},
		"z zcoord elevation elev ele altitude alt height höhe": {axis: 2},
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
	idName   = regexp.MustCompile(`(?i)^(|#|id|i|fid|objectid|index|idx|no\.?|nr\.?|row|node|point|unnamed: 0|.*[_ ]id)$`)
)

const unitPattern = `[kcmuµn]?m|met(er|re)s?|ft|feet|px|deg|degrees?|dd`

func withoutUnit(name string) string { return unitInBrackets.ReplaceAllString(name, "") }

func roleOf(name string) (r role, ok bool) {
	if r, ok = roles[strings.ToLower(name)]; ok || len(name) > maxName {
		return r, ok
	}
	words := nameWord.FindAllString(withoutUnit(name), -1)
	for i := range words {
		words[i] = strings.ToLower(words[i])
	}
	words = slices.DeleteFunc(words, fillerWord.MatchString)
	for _, word := range words {
		found, has := roles[word]
		if !has || len(words) > 1 && (word == "e" || word == "n") {
			continue
		}
		if ok && found.axis != r.axis {
			return role{}, false
		}
		r, ok = found, true
	}
	r.loose = len(words) > 1
	return r, ok
}

// byRole lists the columns that have each role.
func byRole(names []string) map[role][]int {
	columns := map[role][]int{}
	for i, name := range names {
		if r, ok := roleOf(name); ok {
			columns[r] = append(columns[r], i)
		}
	}
	return columns
}

// findName returns the columns that the user may mean by a name: those that match it most closely.
func findName(names []string, want string) (columns []int) {
	for _, matches := range []func(string) bool{
		func(name string) bool { return name == want },
		func(name string) bool { return strings.EqualFold(name, want) },
		func(name string) bool { return strings.EqualFold(withoutUnit(name), want) },
	} {
		for i, name := range names {
			if matches(name) {
				columns = append(columns, i)
			}
		}
		if columns != nil {
			break
		}
	}
	return columns
}
