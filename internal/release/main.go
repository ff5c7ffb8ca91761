// Release builds an archive of the static program and a Python wheel for each system, and a file of their checksums.
// Run it at the root of the repository. The same commit, version and Go toolchain give the same bytes.
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

const everyTarget = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

func main() {
	log.SetFlags(0)
	log.SetPrefix("release: ")
	version := flag.String("version", "", "the version to stamp (default: what git describe says)")
	out := flag.String("out", "dist", "the folder for the archives")
	targets := flag.String("targets", everyTarget, "pairs of system/processor, separated by commas")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("unexpected argument %s", flag.Arg(0))
	}
	if err := release(*version, *out, strings.Split(*targets, ",")); err != nil {
		log.Fatal(err)
	}
}

func release(version, out string, targets []string) (err error) {
	if _, err := os.Stat(program); err != nil {
		return fmt.Errorf("run this at the root of the repository: %w", err)
	}
	if version, err = chooseVersion(version); err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var checksums bytes.Buffer
	for _, name := range targets {
		system, processor, found := strings.Cut(name, "/")
		if !found {
			return fmt.Errorf("the target %q is not of the form linux/amd64", name)
		}
		products, err := target{system, processor}.products(version)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		for _, product := range products {
			if err := product.save(out); err != nil {
				return err
			}
			fmt.Println(filepath.Join(out, product.name))
			fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(product.data), product.name)
		}
	}
	return file{name: "SHA256SUMS", data: checksums.Bytes()}.save(out)
}

// chooseVersion returns a version that is safe in a file name and among the linker's flags.
func chooseVersion(version string) (string, error) {
	if version == "" {
		described, err := output(nil, "git", "describe", "--tags", "--always", "--dirty")
		if err != nil {
			return "", fmt.Errorf("give a -version, since git cannot: %w", err)
		}
		version = described
	}
	if !regexp.MustCompile(`^\w[\w.+-]*$`).MatchString(version) {
		return "", fmt.Errorf("%q is not a version such as v1.2.3", version)
	}
	return version, nil
}
