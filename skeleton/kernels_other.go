//go:build !amd64 || purego

package skeleton

var (
	snap, classify, shade = snapPortable, classifyPortable, shadePortable
	sieve, block, walk    = sievePortable, blockPortable, walkPortable
	match                 = matchPortable
)

func prefetch(*graph, int32) {}

var sift = siftPortable
