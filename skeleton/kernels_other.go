//go:build !amd64 || purego

package skeleton

var (
	snap, classify, shade = snapPortable, classifyPortable, shadePortable
	sieve, block          = sievePortable, blockPortable
	walk, match, sift     = walkPortable, matchPortable, siftPortable
)

func prefetch(*graph, int32) {}
