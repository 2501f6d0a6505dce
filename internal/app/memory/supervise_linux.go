package memory

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// stderrVariable tells the second process which descriptor is the real standard error.
// Its own carries only what the Go runtime prints as it dies.
const stderrVariable = "MINIC_SUPERVISED_STDERR"

// Supervise runs the command in a second process, and returns its exit code, or Err if memory ran out.
// In that process, or if it cannot be started, it returns at once, and supervised is false.
func (c *Cap) Supervise() (code int, supervised bool, err error) {
	if descriptor, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		os.Stderr = os.NewFile(uintptr(descriptor), "/dev/stderr")
		return 0, false, nil
	}
	stderr, err := syscall.Dup(syscall.Stderr)
	if err != nil {
		return 0, false, nil
	}
	var trace bytes.Buffer
	child := &exec.Cmd{
		Path: "/proc/self/exe", Args: os.Args, Env: append(os.Environ(), fmt.Sprint(stderrVariable, "=", stderr)),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &trace,
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	runtime.LockOSThread() // the child dies with the thread that starts it
	if child.Start() != nil {
		return 0, false, nil
	}
	go func() {
		for received := range signals {
			_ = child.Process.Signal(received) // it may have ended
		}
	}()
	_ = child.Wait() // its state says all
	status := child.ProcessState.Sys().(syscall.WaitStatus)
	if status.Signaled() && status.Signal() == syscall.SIGKILL || isOutOfMemory(trace.String()) {
		return 0, true, c.Err()
	}
	_, _ = trace.WriteTo(os.Stderr)
	if status.Signaled() {
		return 128 + int(status.Signal()), true, nil
	}
	return status.ExitStatus(), true, nil
}

func isOutOfMemory(trace string) bool {
	heading, _, _ := strings.Cut(trace, "\ngoroutine ")
	return slices.ContainsFunc([]string{
		"out of memory", "cannot allocate", "failed to reserve", "pthread_create failed", "new OS thread",
	},
		func(sign string) bool { return strings.Contains(heading, sign) })
}
