package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/slotplan/slotplan/solver"
)

// version is set by the linker in a release.
var version string

// releaseName is the release or, for any other build, what the Go tool recorded of its module.
func releaseName() string {
	if version != "" {
		return version
	}
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
		return build.Main.Version
	}
	return "(devel)"
}

func versionLine() string {
	return fmt.Sprintf("slotplan %s (solver %d, %s %s/%s)", releaseName(), solver.Version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
