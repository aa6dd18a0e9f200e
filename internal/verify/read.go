package verify

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/mwtcg/mwtcg/geom"
)

const newestFormat = 1

// Read parses a result: one of mwtcg's, or any JSON object with points and edges.
func Read(r io.Reader) (*Result, error) {
	s := &scanner{r: bufio.NewReaderSize(r, 1<<16), line: 1}
	s.advance()
	result, seen := new(Result), map[string]bool{}
	err := s.list('{', '}', func() error {
		var key string
		if s.peek() != '"' {
			return s.expected("a name in double quotes")
		}
		if err := s.decode(&key); err != nil {
			return err
		}
		if seen[key] { // readers disagree on which one counts
			return fmt.Errorf("%.40q appears twice", key)
		}
		if seen[key] = true; !s.accept(':') {
			return s.expected(`":"`)
		}
		return result.readMember(s, key)
	})
	if err == nil && s.peek() != eof {
		err = s.expected("the end of the file")
	}
	switch {
	case s.failure != nil:
		return nil, s.failure
	case err != nil:
		return nil, fmt.Errorf("line %d: %w", s.line, err)
	case len(result.Points) == 0:
		return nil, errors.New("not a result: it has no points")
	case !seen["edges"]:
		return nil, errors.New("not a result: it has no edges")
	case result.Format > 0 && (!seen["triangles"] || result.Stated.Weight == nil):
		return nil, fmt.Errorf("a result of format %d must have triangles, and a summary with a weight", result.Format)
	}
	return result, nil
}

func (r *Result) readMember(s *scanner, key string) error {
	switch key {
	case "format":
		if err := s.decode(&r.Format); err != nil {
			return err
		}
		if r.Format < 1 || r.Format > newestFormat {
			return fmt.Errorf("the format is %d, and this release reads only format %d", r.Format, newestFormat)
		}
		return nil
	case "summary":
		return s.decode(&r.Stated)
	case "solution_info": // the summary that solve_mwt writes
		return s.decode(&r.Stated.Range)
	case "points":
		return readRows(s, 2, 3, parseCoordinate, func(v []float64) {
			r.Points = append(r.Points, geom.Point{X: v[0], Y: v[1]})
		})
	case "edges":
		return readRows(s, 2, 2, parseIndex, func(v []int32) { r.Edges = append(r.Edges, geom.Edge(v)) })
	case "triangles":
		r.Triangles = []geom.Triangle{}
		return readRows(s, 3, 3, parseIndex, func(v []int32) { r.Triangles = append(r.Triangles, geom.Triangle(v)) })
	}
	return s.decode(new(json.RawMessage))
}

// readRows reads an array of arrays, each of least to most numbers.
func readRows[T any](s *scanner, least, most int, parse func([]byte) (T, error), add func([]T)) error {
	const maxRows = 1<<31 - 1
	row, rows := make([]T, 0, most), 0
	number := func() error {
		if len(row) == most {
			return fmt.Errorf("a row has more than %d numbers", most)
		}
		word := s.number()
		if len(word) == 0 {
			return s.expected("a number")
		}
		v, err := parse(word)
		row = append(row, v)
		return err
	}
	return s.list('[', ']', func() error {
		row = row[:0]
		if err := s.list('[', ']', number); err != nil {
			return err
		}
		if len(row) < least {
			return fmt.Errorf("a row has fewer than %d numbers", least)
		}
		if rows++; rows == maxRows {
			return errors.New("too many rows")
		}
		add(row)
		return nil
	})
}

func parseCoordinate(word []byte) (float64, error) {
	v, err := strconv.ParseFloat(string(word), 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a finite number", word)
	}
	return v, nil
}

func parseIndex(word []byte) (int32, error) {
	v, err := strconv.ParseInt(string(word), 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not the index of a point", word)
	}
	return int32(v), nil
}
