// Dist builds a release. Run it at the top of the repository:
//
//	go run ./cmd/dist [-o DIR] [-version VERSION] [-python PYTHON] [OS/ARCH…]
//
// For each platform it writes an archive, which holds one folder with the binary, the manual and the
// licence notices of all that is linked in; and, with Python, a wheel of the same binary. With Node it
// builds the editors' extensions too. SHA256SUMS lists them all. The same source and toolchain give the
// same archives, byte for byte.
//
// With -parts it writes only what goes into one wheel, unpacked. That is how pip builds from source.
package main

import (
	"flag"
	"log"
	"runtime"
)

var platforms = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	log.SetFlags(0)
	log.SetPrefix("dist: ")
	var r release
	flag.StringVar(&r.folder, "o", "dist", "the `folder` to write to")
	flag.StringVar(&r.version, "version", "", "what lotka --version is to print")
	flag.StringVar(&r.python, "python", "python3", "the `command` that packs the wheels")
	onlyParts := flag.Bool("parts", false, "write only the parts of one wheel, by default this machine's")
	flag.Parse()
	var err error
	switch chosen := flag.Args(); {
	case *onlyParts:
		err = r.writeParts(append(chosen, runtime.GOOS+"/"+runtime.GOARCH)[0])
	case len(chosen) > 0:
		err = r.write(chosen)
	default:
		err = r.write(platforms)
	}
	if err != nil {
		log.Fatal(err)
	}
}
