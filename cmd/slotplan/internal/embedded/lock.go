package embedded

import (
	"fmt"
	"path/filepath"

	"github.com/gofrs/flock"
)

// lockDir takes a lock that the system frees when the process ends, however it ends.
func lockDir(dir string) (unlock func(), err error) {
	lock := flock.New(filepath.Join(dir, "lock"))
	locked, err := lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("lock the data directory: %w", err)
	}
	if !locked {
		return nil, fmt.Errorf("another server is using the data directory %s; stop it, or choose another with --data-dir", dir)
	}
	return func() { _ = lock.Unlock() }, nil
}
