package main

import "syscall"

// cpuSeconds returns the process's user and system time so far.
func cpuSeconds() float64 {
	var created, exited, system, user syscall.Filetime
	self, _ := syscall.GetCurrentProcess() // a constant handle, which is always valid
	_ = syscall.GetProcessTimes(self, &created, &exited, &system, &user)
	ticks := func(t syscall.Filetime) float64 { return float64(uint64(t.HighDateTime)<<32 | uint64(t.LowDateTime)) }
	return (ticks(system) + ticks(user)) / 1e7
}
