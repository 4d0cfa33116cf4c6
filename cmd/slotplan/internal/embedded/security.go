package embedded

import (
	"errors"
	"fmt"
	"net"
	"slices"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"
)

// Security says who may connect. Whoever may connect may do everything; roles need a NATS server of their own.
type Security struct {
	Token          string
	User, Password string
	// NKeys are the public keys of the users who may connect.
	NKeys []string
	// CertFile and KeyFile turn TLS on.
	CertFile, KeyFile string
	// ClientCAFile makes every client show a certificate that this authority signed.
	ClientCAFile string
	// AllowAnonymous permits listening beyond loopback with no authentication.
	AllowAnonymous bool
}

// IsLoopback reports whether only this machine can reach a listener on the host. The empty host is every interface.
func IsLoopback(host string) bool {
	return host == "localhost" || net.ParseIP(host).IsLoopback()
}

func (s Security) guard(host string) error {
	authenticates := s.Token != "" || s.User != "" || len(s.NKeys) > 0 || s.ClientCAFile != ""
	if IsLoopback(host) || authenticates || s.AllowAnonymous {
		return nil
	}
	return fmt.Errorf("refusing to listen on %q, beyond loopback, with no authentication: anyone could change the plans; "+
		"give --token, --user and --password, --allow-nkey or --tls-ca, or else --allow-anonymous", host)
}

func (s Security) validate() error {
	invalid := func(key string) bool { return !nkeys.IsValidPublicUserKey(key) }
	switch {
	case (s.User == "") != (s.Password == ""):
		return errors.New("--user and --password go together")
	case s.Token != "" && (s.User != "" || len(s.NKeys) > 0):
		return errors.New("--token cannot be combined with --user or --allow-nkey")
	case (s.CertFile == "") != (s.KeyFile == ""):
		return errors.New("--tls-cert and --tls-key go together")
	case s.ClientCAFile != "" && s.CertFile == "":
		return errors.New("--tls-ca needs --tls-cert and --tls-key")
	case slices.ContainsFunc(s.NKeys, invalid):
		// The value is not quoted: the usual mistake is to give the secret seed.
		return errors.New("--allow-nkey takes a user's public key, which starts with U")
	}
	return nil
}

// apply sets the server's options, and returns those with which this process itself gets in.
func (s Security) apply(options *server.Options, self nkeys.KeyPair) ([]nats.Option, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	if err := s.applyTLS(options); err != nil {
		return nil, err
	}
	if s.Token != "" {
		options.Authorization = s.Token
		return []nats.Option{nats.Token(s.Token)}, nil
	}
	if s.User == "" && len(s.NKeys) == 0 {
		return nil, nil
	}
	if s.User != "" {
		options.Users = []*server.User{{Username: s.User, Password: s.Password}}
	}
	public, err := self.PublicKey()
	if err != nil {
		return nil, err
	}
	for _, key := range append([]string{public}, s.NKeys...) {
		options.Nkeys = append(options.Nkeys, &server.NkeyUser{Nkey: key})
	}
	return []nats.Option{nats.Nkey(public, self.Sign)}, nil
}

func (s Security) applyTLS(options *server.Options) error {
	if s.CertFile == "" {
		return nil
	}
	verify := s.ClientCAFile != ""
	config, err := server.GenTLSConfig(&server.TLSConfigOpts{
		CertFile: s.CertFile, KeyFile: s.KeyFile, CaFile: s.ClientCAFile, Verify: verify,
	})
	if err != nil {
		return fmt.Errorf("load the TLS files: %w", err)
	}
	options.TLSConfig, options.TLS, options.TLSVerify, options.TLSTimeout = config, true, verify, 10
	return nil
}
