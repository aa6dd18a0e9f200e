package lex

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"
)

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{
		"0", "-0", "-0.0", ".5", "5.", "0.1", "999999999999999", ".00000000000001", "9007199254740993", "1e23",
		"2.2250738585072011e-308", "1e-400", "1e309", "0.25000000000000006", "1.5.", "--1",
		"9007199254740993.000", "4503599627370497.5", "4503599627370496.501", "9.999999999999999999e+05", "1.5E-07",
	} {
		f.Add(seed)
	}
	decimal := regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	f.Fuzz(func(t *testing.T, text string) {
		want, err := strconv.ParseFloat(text, 64)
		valid := err == nil && decimal.MatchString(text) && len(text) <= MaxNumber
		got, bad := ParseNumber(1, []byte(text))
		if valid != (bad == nil) || valid && math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q gave %v, %v; want %v", text, got, bad, want)
		}
	})
}

func TestLongNumbersAreRoundedCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(14), 10)
		at := 1 + random.IntN(len(digits))
		text := digits[:at] + "." + digits[at:]
		want, _ := strconv.ParseFloat(text, 64)
		if got, err := ParseNumber(1, []byte(text)); err != nil || got != want {
			t.Fatalf("%s gave %v, %v", text, got, err)
		}
	}
}
