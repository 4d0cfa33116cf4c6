package embedded

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Cluster is several servers in this process, on loopback, with throw-away storage.
type Cluster []*Server

// StartCluster returns once JetStream has a leader that knows every node.
func StartCluster(nodes int) (Cluster, error) {
	routes, err := freeRoutes(nodes)
	if err != nil {
		return nil, err
	}
	var cluster Cluster
	for i, own := range routes {
		node, err := start(Config{}, func(o *server.Options) {
			o.ServerName = fmt.Sprint("slotplan-", i+1)
			o.Cluster = server.ClusterOpts{Name: "slotplan", Host: own.IP.String(), Port: own.Port}
			for _, route := range routes {
				o.Routes = append(o.Routes, &url.URL{Scheme: "nats", Host: route.String()})
			}
		})
		if err != nil {
			cluster.Close()
			return nil, err
		}
		cluster = append(cluster, node)
	}
	leads := func(s *Server) bool {
		return s.nats.JetStreamIsLeader() && len(s.nats.JetStreamClusterPeers()) == nodes
	}
	for deadline := time.Now().Add(time.Minute); !slices.ContainsFunc(cluster, leads); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			cluster.Close()
			return nil, errors.New("the cluster elected no leader in time")
		}
	}
	return cluster, nil
}

// Close stops every node.
func (c Cluster) Close() {
	for _, node := range c {
		node.Close()
	}
}

// freeRoutes finds the ports first, because each node must know the others' before it starts.
func freeRoutes(n int) (routes []*net.TCPAddr, err error) {
	for range n {
		listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
		if err != nil {
			return nil, err
		}
		defer listener.Close() // only at the end, or one port could come twice
		routes = append(routes, listener.Addr().(*net.TCPAddr))
	}
	return routes, nil
}
