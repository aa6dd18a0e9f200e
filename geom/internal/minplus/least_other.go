//go:build !amd64 || purego

package minplus

var least = leastPortable
