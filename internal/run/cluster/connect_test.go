package cluster

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"math/big"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

const secret = "s3cret"

// try requires that connecting works or, if there is a fault, that the error names it and no secret.
func (r *rig) try(access Access, fault string) {
	r.Helper()
	s, err := Connect(r.ctx, access, r.warn)
	if err == nil {
		s.Close()
	}
	if (err == nil) != (fault == "") ||
		err != nil && (!strings.Contains(err.Error(), fault) || strings.Contains(err.Error(), secret)) ||
		r.hasWarned(secret) {
		r.Errorf("%+v: got %v, want %q", access, err, fault)
	}
}

func TestPasswordAndToken(t *testing.T) {
	r := newRig(t, func(o *server.Options) { o.Username, o.Password = "user", secret+"/," })
	r.try(Access{URL: "nats://user:" + secret + "%2F%2C@" + r.address()}, "")
	r.try(Access{URL: r.address(), User: "user", Password: secret + "/,"}, "")
	r.try(Access{URL: "nats://user:" + secret + "@" + r.address()},
		"nats://"+r.address()+": nats: Authorization Violation")
	r.try(Access{URL: r.address()}, "Authorization Violation")

	r = newRig(t, func(o *server.Options) { o.Authorization = secret })
	r.try(Access{URL: secret + "@" + r.address()}, "")
	r.try(Access{URL: r.address(), Token: secret}, "")
	r.try(Access{URL: "nats://" + secret + "x@" + r.address()}, "Authorization Violation")
}

func TestURLsThatCouldLeakASecret(t *testing.T) {
	for _, url := range []string{
		"", "nats://", "http://127.0.0.1", "nats://user:s3cret/x@127.0.0.1", "nats://s3cret:12/x@127.0.0.1",
		"nats://s3cret#@127.0.0.1",
		"nats://s3cret,x@127.0.0.1", "nats://user:s3cret%@127.0.0.1", "nats://user:s3cret@127.0.0.1:port",
	} {
		if name, err := publicName(url); !errors.Is(err, ErrBadURL) {
			t.Errorf("%s: got %q", url, name)
		}
	}
}

func TestServerThatWillNotDo(t *testing.T) {
	r := newRig(t, func(o *server.Options) { o.JetStream = false })
	r.try(Access{URL: r.address()}, "start nats-server with -js")
	r.stopServer()
	r.try(Access{URL: "nats://user:" + secret + "@" + r.address()}, "cannot connect to nats://"+r.address())
}

func write(t *testing.T, content []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestTLS(t *testing.T) {
	private := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign | x509.KeyUsageDigitalSignature,
	}
	signed := must(x509.CreateCertificate(rand.Reader, template, template, &private.PublicKey, private))
	certificate := write(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}))
	key := write(t,
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))}))
	r := newRig(t, func(o *server.Options) {
		o.TLSConfig = must(server.GenTLSConfig(&server.TLSConfigOpts{
			CertFile: certificate, KeyFile: key, CaFile: certificate, Verify: true,
		}))
		o.TLSVerify, o.TLSTimeout = true, patience.Seconds()
	})
	url := "tls://" + r.address()
	r.try(Access{URL: url, CA: certificate, Certificate: certificate, Key: key}, "")
	r.try(Access{URL: url, CA: certificate}, "cannot connect")
	r.try(Access{URL: url, Certificate: certificate, Key: key}, "certificate")
}

func TestCredentialsFile(t *testing.T) {
	operator := must(nkeys.CreateOperator())
	system := must(nkeys.CreateAccount())
	account := must(nkeys.CreateAccount())
	user := must(nkeys.CreateUser())
	resolver := new(server.MemAccResolver)
	for _, keys := range []nkeys.KeyPair{system, account} {
		claims := jwt.NewAccountClaims(must(keys.PublicKey()))
		if keys == account {
			claims.Limits.DiskStorage = jwt.NoLimit
		}
		if err := resolver.Store(claims.Subject, must(claims.Encode(operator))); err != nil {
			t.Fatal(err)
		}
	}
	r := newRig(t, func(o *server.Options) {
		o.TrustedKeys = []string{must(operator.PublicKey())}
		o.AccountResolver = resolver
		o.SystemAccount = must(system.PublicKey())
	})
	signedBy := func(issuer nkeys.KeyPair) string {
		return write(t,
			must(jwt.FormatUserConfig(must(jwt.NewUserClaims(must(user.PublicKey())).Encode(issuer)),
				must(user.Seed()))))
	}
	r.try(Access{URL: r.address(), Credentials: signedBy(account)}, "")
	r.try(Access{URL: r.address(), Credentials: signedBy(must(nkeys.CreateAccount()))}, "Authorization Violation")
	r.try(Access{URL: r.address(), Credentials: write(t, []byte(secret))}, "cannot connect")
}
