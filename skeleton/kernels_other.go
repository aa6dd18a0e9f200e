//go:build !amd64 || purego

package skeleton

var snap, classify, shade, block = snapPortable, classifyPortable, shadePortable, blockPortable
