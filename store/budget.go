package store

import "fmt"

// ShortError reports a piece of work that does not fit the memory left for it.
type ShortError struct{ Need, Have int64 }

func (e *ShortError) Error() string {
	return fmt.Sprintf("%d bytes of memory are needed where %d are left", e.Need, e.Have)
}

// Check returns a [*ShortError] if need exceeds have. A have of 0 means no limit.
func Check(need, have int64) error {
	if have != 0 && need > have {
		return &ShortError{need, have}
	}
	return nil
}
