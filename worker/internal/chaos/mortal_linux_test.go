//go:build chaos

package chaos

import "syscall"

func init() { mortal = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }
