//go:build !amd64 || purego

package lmt

var walk, match, sift = walkPortable, matchPortable, siftPortable

func prefetch(*graph, int32) {}
