package embedded

import (
	"fmt"
	"math/rand/v2"
	"net"
	"sync/atomic"
)

// These ports lie below those that systems hand out by themselves, to connections and to listeners on port 0.
const firstPort, ports = 15_000, 15_000

var (
	// startPort keeps processes that run side by side apart.
	startPort  = rand.IntN(ports)
	portsTried atomic.Int64
)

// FreeAddress finds a loopback address for a server whose port others must know before it listens.
// Neither the system nor a later call gives that port away meanwhile.
func FreeAddress() (address string, err error) {
	for range 1000 {
		address = fmt.Sprint("127.0.0.1:", firstPort+(startPort+int(portsTried.Add(1)))%ports)
		var listener net.Listener
		if listener, err = net.Listen("tcp", address); err == nil {
			return address, listener.Close()
		}
	}
	return "", fmt.Errorf("find a free port: %w", err)
}
