//go:build !amd64 || purego

package skeleton

var snap, classify, shade, block, walk = snapPortable, classifyPortable, shadePortable, blockPortable, walkPortable
