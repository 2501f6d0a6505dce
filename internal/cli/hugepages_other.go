//go:build !linux

package cli

// reserveHugePages does nothing on this system.
func reserveHugePages(int) {}
