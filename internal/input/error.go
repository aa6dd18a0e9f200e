package input

import (
	"fmt"
	"strconv"
)

// Error says why an input was refused, and where.
type Error struct {
	File  string
	Line  int // counted from 1; 0 if the cause is the file as a whole
	Cause string
}

// Error returns "file:line: cause".
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause)
}

func errorAt(line int, format string, args ...any) *Error {
	return &Error{Line: line, Cause: fmt.Sprintf(format, args...)}
}

func tooManyPromised(line, count int) *Error {
	return errorAt(line, "the header promises %d points, but the solver takes at most %d", count, mostPoints)
}

// quote makes a piece of the input short and safe to print on a terminal.
func quote(text []byte) string {
	const longest = 40
	runes := []rune(toUTF8(text))
	if len(runes) > longest {
		return strconv.Quote(string(runes[:longest]) + "...")
	}
	return strconv.Quote(string(runes))
}

// TooManyError reports an input with more rows than [Options.MaxPoints]. It wraps an [*Error].
type TooManyError struct {
	Count int // the rows of the whole input
	cause *Error
}

func (e *TooManyError) Error() string { return e.cause.Error() }

func (e *TooManyError) Unwrap() error { return e.cause }
